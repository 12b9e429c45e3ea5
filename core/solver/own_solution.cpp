#include "core/solver/own_solution.h"

#include "core/game/pseudo_gradient.h"
#include "core/math/lane_access.h"
#include "core/solver/certificate.h"
#include "core/solver/equilibrium.h"
#include "core/solver/stationary.h"

namespace nashlag {
namespace {

/// A finite game may have thousands of equilibria, and a few tell what is at stake.
constexpr std::size_t kMostSampledEquilibria = 8;

void add_searched(const Solution& searched, const GameOracle& oracle, Solution& solution) {
  for (const Equilibrium& found : searched.equilibria) {
    const auto is_same = [&](const Equilibrium& known) {
      return std::ranges::all_of(oracle.blocks(), [&](const Block& block) {
        return block.gap(known.point, found.point) <= 1e-6 * block.size;
      });
    };
    if (std::ranges::any_of(solution.equilibria, is_same)) continue;
    solution.proven = (solution.proven || solution.equilibria.empty()) && searched.proven;
    solution.equilibria.push_back(found);
  }
  solution.continuum = solution.continuum || searched.continuum;
  if (solution.equilibria.empty()) solution.why_none = searched.why_none;
}

std::vector<double> sampled_stakes(GameOracle& oracle, std::span<const Equilibrium> equilibria) {
  const std::size_t count = std::min(equilibria.size(), kMostSampledEquilibria);
  std::vector<Joint> points;
  for (std::size_t e = 0; e < count; ++e) points.push_back(equilibria[e * equilibria.size() / count].point);
  return mean_stakes_at(oracle, points);
}

}  // namespace

std::optional<Solution> own_solution_of(const Game& game, const FixedPlayers& fixed,
                                        const std::function<void()>& stop_check) {
  std::optional<OwnSolution> own = game.solver_capabilities().own_solution(fixed, stop_check);
  if (!own) return std::nullopt;
  Solution& solution = own->solution;
  GameOracle oracle(game, stop_check);
  if (own->search_steps > 0) add_searched(solve_game(game, stop_check, own->search_steps), oracle, solution);
  solution.convex = game.solver_capabilities().proven().convex_costs;
  solution.stakes = sampled_stakes(oracle, solution.equilibria);
  if (solution.equilibria.empty()) return std::move(solution);

  // These are reported of the first alone. Where there is a potential, there is no other.
  Equilibrium& first = solution.equilibria[0];
  first.residual = natural_residuals(game, in_every_lane(first.point), 1, fixed.players)[0];
  first.scaled_residual = standard_scaling(oracle, first.point).scaled_residual();
  first.potential = game.potential(first.point);
  return std::move(solution);
}

}  // namespace nashlag
