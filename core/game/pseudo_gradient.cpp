#include "core/game/pseudo_gradient.h"

#include "core/game/differences.h"
#include "core/math/lane_access.h"
#include "core/math/scratch.h"

namespace nashlag {

void pseudo_gradients(const Game& game, ConstLaneSpan x, std::size_t lanes, LaneSpan out) {
  if (game.gradients(x, lanes, out)) return;
  std::vector<std::vector<double>> points(lanes);
  for (std::size_t lane = 0; lane < lanes; ++lane) points[lane] = lane_of(x, lane);
  const std::vector<Derivative> derivatives =
      derivatives_along(game, axes_of(game.space().players(), points), kQuickStep);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    for (std::size_t j = 0; j < x.size(); ++j) out[j][lane] = derivatives[lane * x.size() + j].value;
  }
}

LaneVector all_moving(const Space& space, std::size_t lanes) {
  return LaneVector(space.players().size(), first_lanes(lanes));
}

Lanes natural_residuals(const Game& game, ConstLaneSpan x, std::size_t lanes,
                        std::span<const std::size_t> left_out) {
  // Short runs measure so often that allocating these would show.
  Scratch<LaneVector> scratch;
  const std::size_t n = x.size();
  scratch.assign(3 * n + game.space().players().size(), 0);
  const LaneSpan gradient = LaneSpan(scratch).first(n);
  const LaneSpan target = LaneSpan(scratch).subspan(n, n);
  const LaneSpan nearest = LaneSpan(scratch).subspan(2 * n, n);
  const LaneSpan moving = LaneSpan(scratch).subspan(3 * n);
  std::copy(x.begin(), x.end(), nearest.begin());
  for (Lanes& player : moving) std::fill_n(player.data(), lanes, 1);
  pseudo_gradients(game, x, lanes, gradient);
  for (const std::size_t i : left_out) {
    const Slice& own = game.space().players()[i];
    std::ranges::fill(gradient.subspan(own.first, own.size()), 0);
    moving[i] = 0;
  }
  // Starting from 0 * F keeps a gradient that is not finite from hiding behind a clip.
  Lanes squares = 0;
  vectorized([&] {
    for (std::size_t j = 0; j < x.size(); ++j) {
      squares += 0 * gradient[j];
      target[j] = x[j] - gradient[j];
    }
  });
  game.space().project(target, moving, nearest);
  vectorized([&] {
    for (std::size_t j = 0; j < x.size(); ++j) {
      // Where nothing is clipped the residual is F, whose digits x - F loses if the actions are large.
      const Lanes clipped = (target[j] - nearest[j]) * (target[j] - nearest[j]);
      const Lanes residual = where(clipped, x[j] - nearest[j], gradient[j] + 0 * nearest[j]);
      squares += residual * residual;
    }
  });
  return sqrt(squares);
}

}  // namespace nashlag
