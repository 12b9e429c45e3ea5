// The method of multipliers of Hestenes and Powell.
#include "core/limits/limited_optimum.h"

#include <cmath>
#include <utility>

#include "core/game/capabilities.h"
#include "core/game/deviations.h"
#include "core/game/objective_sum.h"
#include "core/game/smooth_objective.h"

namespace nashlag {
namespace {

constexpr int kMostRounds = 60;
/// As a share of a limit's scale.
constexpr double kSettled = 1e-10;
constexpr double kFeasible = 1e-7;

struct Multipliers {
  const Coupling& coupling;
  std::vector<double> values = std::vector<double>(coupling.limits.size());
  double stiffness = 10;

  double weight(std::size_t j) const { return stiffness * coupling.scales.price[j] / coupling.scales.value[j]; }

  LaneVector updated(ConstLaneSpan x) const {
    LaneVector next(values.size());
    coupling.limits.values(x, 1, next);
    for (std::size_t j = 0; j < next.size(); ++j) next[j] = larger(values[j] + weight(j) * next[j], 0);
    return next;
  }

  Lanes penalty(ConstLaneSpan x, LaneSpan gradient) const {
    const LaneVector next = updated(x);
    coupling.limits.charge_gradient(x, next, 1, gradient);
    Lanes sum = 0;
    for (std::size_t j = 0; j < next.size(); ++j)
      sum += (next[j] - values[j]) * (next[j] + values[j]) / (2 * weight(j));
    return sum;
  }

  /// Returns how far `x` is from feasible and complementary.
  double update(ConstLaneSpan x) {
    const LaneVector next = updated(x);
    double error = 0;
    for (std::size_t j = 0; j < next.size(); ++j)
      error = std::max(error, std::abs(next[j][0] - values[j]) / (weight(j) * coupling.scales.value[j]));
    values = lane_of(next, 0);
    return error;
  }
};

}  // namespace

std::optional<SocialOptimum> find_limited_optimum(const Game& game, const Coupling& coupling,
                                                  const Solution& solution,
                                                  const std::function<void()>& stop_check) {
  std::optional<SocialOptimum> best;
  for (const Equilibrium& equilibrium : solution.equilibria) {
    const double cost = social_cost_at(game, equilibrium.point);
    if (!best || cost < best->cost) best = {equilibrium.point, cost, false};
  }
  const std::shared_ptr<Objective> social = social_cost_of(game, stop_check);
  std::optional<Effort> effort = social_effort(game, social->has_gradient());
  if (!effort) return std::nullopt;
  effort->share = 0;
  Multipliers multipliers{coupling};
  ObjectiveSum objective;
  objective.add(1, social);
  objective.add(1, smooth_objective(true, std::bind_front(&Multipliers::penalty, &multipliers)));
  LaneVector x = in_every_lane(best ? best->point : game.space().centre());
  double error = HUGE_VAL;
  bool proven = false;
  for (int round = 0; round < kMostRounds && error > kSettled; ++round) {
    stop_check();
    Minimum found = minimise(objective, Region(game.space().sets()), x, 1, *effort, 0);
    // The first rounds choose the valley.
    if (round >= 2) effort->samples = effort->scan_points = 0;
    x = std::move(found.best.point);
    proven = found.convex[0] > 0;
    const double before = std::exchange(error, multipliers.update(x));
    if (error > before / 4 && error <= kFeasible) break;
    if (error > before / 4) multipliers.stiffness = std::min(4 * multipliers.stiffness, 1e8);
  }
  if (!(error <= kFeasible)) return best;
  const std::vector<double> point = lane_of(x, 0);
  const double cost = social_cost_at(game, point);
  const Standpoint there{
      point, coupling.limits.charge_gradient(point, multipliers.values), {}, kLargestListedGap, true};
  proven = proven && !game.solver_capabilities().with_better_strategies(there);
  return best && best->cost <= cost ? SocialOptimum{best->point, best->cost, proven}
                                    : SocialOptimum{point, cost, proven};
}

}  // namespace nashlag
