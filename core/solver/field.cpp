#include "core/solver/field.h"

#include <array>
#include <cmath>

#include "core/simd/lane_access.h"

namespace nashlag {
namespace {

/// Central differences of sixth order; one-sided ones of fourth order where the cost is undefined on one side.
double slope_of_cost(const Game& game, std::size_t player, std::vector<double>& x, std::size_t j) {
  const double centre = x[j];
  const auto cost_at = [&](double shift) {
    x[j] = centre + shift;
    const double cost = game.cost(player, x);
    x[j] = centre;
    return cost;
  };
  const double h = game.space().sets()[player]->inner_ball().radius / 1024;
  const double central = (45 * (cost_at(h) - cost_at(-h)) - 9 * (cost_at(2 * h) - cost_at(-2 * h)) +
                          cost_at(3 * h) - cost_at(-3 * h)) /
                         (60 * h);
  if (std::isfinite(central)) return central;
  const double s = std::isfinite(cost_at(4 * h)) ? h : -h;
  return (-25 * cost_at(0) + 48 * cost_at(s) - 36 * cost_at(2 * s) + 16 * cost_at(3 * s) - 3 * cost_at(4 * s)) /
         (12 * s);
}

}  // namespace

bool pseudo_gradients(const Game& game, ConstLaneSpan x, std::size_t lanes, LaneSpan out) {
  if (game.gradients(x, lanes, out)) return true;
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    std::vector<double> point = lane_of(x, lane);
    for (const Slice& i : game.space().players()) {
      for (std::size_t j = i.first; j < i.last; ++j) out[j][lane] = slope_of_cost(game, i.index, point, j);
    }
  }
  return false;
}

LaneVector all_moving(const Space& space, std::size_t lanes) {
  Lanes moving = 0;
  for (std::size_t lane = 0; lane < lanes; ++lane) moving[lane] = 1;
  return LaneVector(space.players().size(), moving);
}

Lanes natural_residuals(const Game& game, ConstLaneSpan x, std::size_t lanes) {
  LaneVector target = zero_lanes(x.size());
  LaneVector nearest(x.begin(), x.end());
  pseudo_gradients(game, x, lanes, target);
  // Starting from 0 * F keeps a gradient that is not finite from hiding behind a clip.
  Lanes squares = 0;
  vectorized([&] {
    for (std::size_t j = 0; j < x.size(); ++j) {
      squares += 0 * target[j];
      target[j] = x[j] - target[j];
    }
  });
  game.space().project(target, all_moving(game.space(), lanes), nearest);
  vectorized([&] {
    for (std::size_t j = 0; j < x.size(); ++j) squares += (x[j] - nearest[j]) * (x[j] - nearest[j]);
  });
  return sqrt(squares);
}

}  // namespace nashlag
