#include "core/solver/social_optimum.h"

#include <numeric>

#include "core/game/axis_costs.h"
#include "core/game/bulk_game.h"
#include "core/solver/best_response.h"

namespace nashlag {
namespace {

/// A gradient by differences takes the whole game twice for each coordinate.
constexpr std::size_t kMaxDimensionByDifferences = 300;

}  // namespace

std::optional<Effort> social_effort(const Game& game, bool has_gradient) {
  const std::size_t n = game.space().dimension();
  if (!has_gradient && n > kMaxDimensionByDifferences) return std::nullopt;
  Effort effort = effort_for(Care::kCertificate, 1);
  if (n > 32) effort = {effort.share, effort.steps, 0, 64, has_gradient && n <= 200 ? 16U : 2U};
  if (n > 1000 || game.solver_capabilities().proven().on_trust) effort = {.share = effort.share, .steps = 5};
  if (spares_costs(game) && effort.samples > 0) effort.rays = 340;
  if (!has_gradient && n > 8) {
    effort.finishes_kinks = false;
    effort.steps = std::clamp<std::size_t>(400 / n, 1, effort.steps);
  }
  return effort;
}

Lanes social_costs_at(const Game& game, ConstLaneSpan x, std::size_t lanes) {
  const Capabilities& offered = game.solver_capabilities();
  return offered.roads() != nullptr ? offered.social_cost()->value(x, {})
                                    : sum_of(costs_or_nan(game, x, lanes));
}

double social_cost_at(const Game& game, std::span<const double> x) {
  if (game.solver_capabilities().roads() != nullptr) return social_costs_at(game, in_every_lane(x), 1)[0];
  const std::vector<double> costs = costs_or_nan(game, x);
  return std::accumulate(costs.begin(), costs.end(), 0.0);
}

std::optional<SocialOptimum> find_social_optimum(const Game& game, const Solution& solution,
                                                 const std::function<void()>& stop_check) {
  if (std::optional<SocialOptimum> own = game.solver_capabilities().own_social_optimum(stop_check)) return own;
  SocialOptimum start{game.space().centre(), social_cost_at(game, game.space().centre()), false};
  for (const Equilibrium& equilibrium : solution.equilibria) {
    const double cost = social_cost_at(game, equilibrium.point);
    if (!(cost >= start.cost)) start = {equilibrium.point, cost, false};
  }
  const std::shared_ptr<Objective> objective = social_cost_of(game, stop_check);
  const std::optional<Effort> effort = social_effort(game, objective->has_gradient());
  if (!effort) return std::nullopt;
  const double stake = std::accumulate(solution.stakes.begin(), solution.stakes.end(), 0.0);
  const Minimum found =
      minimise(*objective, Region(game.space().sets()), in_every_lane(start.point), 1, *effort, 1e-11 * stake);
  const std::vector<double> point = lane_of(found.best.point, 0);
  const double cost = social_cost_at(game, point);
  start.proven = found.proven[0] > 0;
  return cost >= start.cost ? start : SocialOptimum{point, cost, start.proven};
}

}  // namespace nashlag
