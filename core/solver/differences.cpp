#include "core/solver/differences.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "core/sets/hull.h"
#include "core/simd/lane_access.h"
#include "core/solver/refusal.h"

namespace nashlag {
namespace {

/// Differences at one step length.
struct Stencil {
  double slope;
  double truncation;  ///< How far the formula of the next lower order is from `slope`.
  double rounding;
  double relief;  ///< The range of the costs, over the step.

  double error() const { return truncation + rounding; }
  bool settled() const { return truncation <= 30 * rounding || truncation <= 1e-11 * relief; }
  /// False while the step is still longer than the features of the cost.
  bool resolved() const { return truncation <= 1e-4 * relief; }
};

template <std::size_t kCount>
Stencil stencil_of(double slope, double rougher, const std::array<double, kCount>& costs, double step) {
  const auto [low, high] = std::minmax_element(costs.begin(), costs.end());
  const double size = std::max(std::abs(*low), std::abs(*high));
  return {slope, std::abs(slope - rougher), std::numeric_limits<double>::epsilon() * size / step,
          (*high - *low) / step};
}

/// Central, of sixth order; one-sided, of fourth order, where the cost is undefined on one side.
template <class CostAt>
Stencil differences(const CostAt& cost_at, double h) {
  const std::array c = {cost_at(h),      cost_at(-h),    cost_at(2 * h),
                        cost_at(-2 * h), cost_at(3 * h), cost_at(-3 * h)};
  const double central = (45 * (c[0] - c[1]) - 9 * (c[2] - c[3]) + (c[4] - c[5])) / (60 * h);
  if (std::isfinite(central)) return stencil_of(central, (8 * (c[0] - c[1]) - (c[2] - c[3])) / (12 * h), c, h);
  const std::size_t side = std::isfinite(c[4]) ? 0 : 1;
  const double s = side == 0 ? h : -h;
  const std::array d = {cost_at(0), c[side], c[2 + side], c[4 + side], cost_at(4 * s)};
  const auto rise = [&](std::size_t steps) { return d[steps] - d[0]; };
  return stencil_of((48 * rise(1) - 36 * rise(2) + 16 * rise(3) - 3 * rise(4)) / (12 * s),
                    (18 * rise(1) - 9 * rise(2) + 2 * rise(3)) / (6 * s), d, h);
}

/// A player's cost as coordinate j moves. Under equalities others move with it, since the cost may mean nothing
/// beside them; the slopes are then the gradient's part along the hull.
class CostAlong {
 public:
  CostAlong(const Game& game, std::size_t player, std::vector<double>& x, std::size_t j)
      : game_(game), player_(player), x_(x), first_(j) {
    const Hull* hull = game.space().sets()[player]->hull();
    if (hull == nullptr) return;
    first_ = game.space().players()[player].first;
    direction_.resize(hull->dimension());
    direction_[j - first_] = 1;
    direction_ = hull->along(direction_);
  }

  double operator()(double shift) const {
    if (direction_.empty()) {
      const double centre = std::exchange(x_[first_], x_[first_] + shift);
      const double cost = cost_or_nan(game_, player_, x_);
      x_[first_] = centre;
      return cost;
    }
    std::vector<double> moved = x_;
    for (std::size_t t = 0; t < direction_.size(); ++t) moved[first_ + t] += shift * direction_[t];
    return cost_or_nan(game_, player_, moved);
  }

 private:
  const Game& game_;
  std::size_t player_;
  std::vector<double>& x_;
  std::size_t first_;
  std::vector<double> direction_;
};

}  // namespace

double cost_or_nan(const Game& game, std::size_t player, std::span<const double> x) {
  double cost = 0;
  const bool answered = answers([&] {
    cost = game.cost(player, x);
    return true;
  });
  return answered ? cost : std::nan("");
}

std::vector<double> costs_or_nan(const Game& game, std::span<const double> x) {
  LaneVector costs = zero_lanes(game.space().players().size());
  if (!answers([&] { return game.costs(in_every_lane(x), 1, costs), true; })) {
    for (std::size_t i = 0; i < costs.size(); ++i) costs[i] = cost_or_nan(game, i, x);
  }
  return lane_of(costs, 0);
}

double rough_slope_of_cost(const Game& game, std::size_t player, std::vector<double>& x, std::size_t j) {
  const double centre = x[j];
  const double radius = game.space().sets()[player]->inner_ball().radius;
  const double step = std::ldexp(0x1p-11, std::ilogb(std::clamp(std::abs(centre), 1e-3 * radius, radius)));
  const CostAlong cost_at(game, player, x, j);
  const double above = cost_at(step);
  const double slope = (above - cost_at(-step)) / (2 * step);
  return std::isfinite(slope) ? slope : slope_of_cost(game, player, x, j, kQuickStep).value;
}

Slope slope_of_cost(const Game& game, std::size_t player, std::vector<double>& x, std::size_t j,
                    double first_step) {
  const double centre = x[j];
  const CostAlong cost_at(game, player, x, j);
  // A set may be far wider than the scale on which its cost bends, so the step shrinks towards that of x.
  const double radius = game.space().sets()[player]->inner_ball().radius;
  const double shortest = std::clamp(std::abs(centre), 1e-12 * radius, radius) * kQuickStep;
  double step = std::ldexp(first_step, std::ilogb(radius));  // A power of two adds to x without rounding.
  Stencil best = differences(cost_at, step);
  while (!best.settled() && step > shortest) {
    const Stencil finer = differences(cost_at, step /= 8);
    if (best.resolved() && !(finer.error() < best.error())) break;
    best = finer;
  }
  // A long step can also pass over a feature without a trace.
  if (step > 32 * shortest) {
    const Stencil close = differences(cost_at, std::ldexp(4, std::ilogb(shortest)));
    const double gap = std::abs(close.slope - best.slope);
    if (close.resolved() && gap > 1e-3 * best.relief && gap > 100 * close.error()) best = close;
  }
  return {best.slope, best.relief == 0 ? 0 : best.error()};
}

}  // namespace nashlag
