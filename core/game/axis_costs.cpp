#include "core/game/axis_costs.h"

#include <algorithm>
#include <cmath>

#include "core/game/bulk_game.h"
#include "core/game/refusal.h"
#include "core/math/lane_access.h"
#include "core/sets/affine_hull.h"

namespace nashlag {
namespace {

/// In one call of a `BulkGame`. More would leave the cache.
constexpr std::size_t kBulkNumbers = 16384;

/// Calls `visit` with each shifted point in turn.
template <class Visit>
void visit_shifted(const Space& space, std::span<const Stride> strides, const Pattern& pattern,
                   const Visit& visit) {
  std::vector<double> direction;
  std::vector<double> moved;
  for (const auto& [axis, step] : strides) {
    std::vector<double>& x = *axis->x;
    const Set& set = *space.sets()[axis->player];
    const AffineHull* hull = set.hull();
    if (hull == nullptr && !pattern.inward) {
      double& coordinate = x[axis->j];
      const double centre = coordinate;
      for (const double multiple : pattern.multiples) {
        coordinate = centre + multiple * step;
        visit(*axis, x);
      }
      coordinate = centre;
      continue;
    }
    const std::size_t first = space.players()[axis->player].first;
    direction.assign(set.dimension(), 0);
    direction[axis->j - first] = 1;
    if (hull != nullptr) direction = hull->along(direction);
    moved = x;
    for (const double multiple : pattern.multiples) {
      const double length = multiple * step;
      const double pull = pattern.inward ? 2 * std::abs(length) / set.inner_ball().radius : 0;
      for (std::size_t t = 0, j = first; t < direction.size(); ++t, ++j)
        moved[j] = x[j] + (length * direction[t] + pull * (space.centre()[j] - x[j]));
      visit(*axis, moved);
    }
  }
}

void write_bulk_costs(const BulkGame& game, std::span<const Stride> strides, const Pattern& pattern,
                      double* costs) {
  const Space& space = game.space();
  std::vector<double> points;
  points.reserve(strides.size() * pattern.multiples.size() * space.dimension());
  std::vector<std::pair<double*, std::size_t>> asked;
  visit_shifted(space, strides, pattern, [&](const Axis& axis, std::span<const double> x) {
    const Slice& i = space.players()[axis.player];
    if (space.sets()[i.index]->depth(x.subspan(i.first, i.size())) >= 0) {
      points.insert(points.end(), x.begin(), x.end());
      asked.emplace_back(costs, asked.size() * space.players().size() + i.index);
    }
    *costs++ = std::nan("");
  });
  const std::vector<double> rows = game.bulk_costs(points);
  for (const auto& [cost, place] : asked) *cost = rows[place];
}

}  // namespace

double cost_or_nan(const Game& game, std::size_t player, std::span<const double> x) {
  double cost = 0;
  const bool answered = answers([&] {
    cost = game.cost(player, x);
    return true;
  });
  return answered ? cost : std::nan("");
}

LaneVector costs_or_nan(const Game& game, ConstLaneSpan x, std::size_t lanes) {
  LaneVector costs = zero_lanes(game.space().players().size());
  if (answers([&] { return game.costs(x, lanes, costs), true; })) return costs;
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    for (std::size_t i = 0; i < costs.size(); ++i) costs[i][lane] = cost_or_nan(game, i, lane_of(x, lane));
  }
  return costs;
}

std::vector<double> costs_or_nan(const Game& game, std::span<const double> x) {
  return lane_of(costs_or_nan(game, in_every_lane(x), 1), 0);
}

std::vector<double> cost_rows(const Game& game, std::span<const double> points) {
  if (const BulkGame* bulk = game.solver_capabilities().bulk()) return bulk->bulk_costs(points);
  const std::size_t n = game.space().dimension();
  std::vector<double> rows;
  LaneVector x = in_every_lane(game.space().centre());
  for (; !points.empty(); points = points.subspan(std::min(kLanes * n, points.size()))) {
    const std::size_t lanes = std::min(kLanes, points.size() / n);
    for (std::size_t lane = 0; lane < lanes; ++lane) write_lane(&points[lane * n], lane, x);
    const LaneVector costs = costs_or_nan(game, x, lanes);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      for (const Lanes& cost : costs) rows.push_back(cost[lane]);
    }
  }
  return rows;
}

std::vector<Axis> axes_of(std::span<const Slice> players, std::span<std::vector<double>> points) {
  std::vector<Axis> axes(points.size() * (players.back().last - players.front().first));
  Axis* next = axes.data();
  for (std::vector<double>& x : points) {
    for (const Slice& i : players) {
      for (std::size_t j = i.first; j < i.last; ++j) *next++ = {&x, i.index, j};
    }
  }
  return axes;
}

std::vector<double> shifted_costs(const Game& game, std::span<const Stride> strides, const Pattern& pattern) {
  if (strides.empty()) return {};
  const std::size_t places = pattern.multiples.size();
  std::vector<double> costs(strides.size() * places);
  if (const BulkGame* bulk = game.solver_capabilities().bulk()) {
    const std::size_t most = 1 + kBulkNumbers / (places * game.space().dimension());
    for (std::size_t first = 0; first < strides.size(); first += most) {
      write_bulk_costs(*bulk, strides.subspan(first, std::min(most, strides.size() - first)), pattern,
                       &costs[first * places]);
    }
    return costs;
  }
  double* next = costs.data();
  visit_shifted(game.space(), strides, pattern, [&](const Axis& axis, std::span<const double> x) {
    *next++ = cost_or_nan(game, axis.player, x);
  });
  return costs;
}

}  // namespace nashlag
