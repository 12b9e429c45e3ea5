#include "core/drift/equilibrium_path.h"

#include "core/drift/stage_game.h"

namespace nashlag {
namespace {

/// In the solutions between recorded iterations that are kept for later runs.
constexpr std::size_t kMostKeptNumbers = 1 << 19;

/// Following finds no equilibrium that has appeared on the way, so the last iteration gets a whole search,
/// unless there can be no other or the search is slow.
bool is_worth_a_search(const Game& game, const Solution& last) {
  constexpr std::size_t kMostCoordinates = 100;
  return !last.complete && game.space().dimension() <= kMostCoordinates &&
         game.solver_capabilities().bulk() == nullptr;
}

}  // namespace

EquilibriumPath::EquilibriumPath(EquilibriumProblem problem, std::shared_ptr<const Solution> first,
                                 const DriftingGame* drift, std::span<const std::uint32_t> recorded)
    : problem_(std::move(problem)), drift_(drift), recorded_(recorded.begin(), recorded.end()) {
  at_recorded_.emplace_back(drift != nullptr ? drift->keys().values() : std::vector<double>(),
                            std::move(first));
}

std::shared_ptr<const Solution> EquilibriumPath::solution_at(const StageGame& stage) const {
  const std::lock_guard lock(mutex_);
  if (drift_ == nullptr || stage.k() <= 1) return at_recorded_[0].second;
  const auto next =
      static_cast<std::size_t>(std::ranges::lower_bound(recorded_, stage.k()) - recorded_.begin());
  const bool is_recorded = recorded_[next] == stage.k();
  if (is_recorded && next < at_recorded_.size()) return at_recorded_[next].second;
  const auto& [last_values, last] = at_recorded_.at(next - 1);
  const Key key = {next - 1, stage.values()};
  std::shared_ptr<const Solution> solution;
  if (stage.k() == recorded_.back() && is_worth_a_search(problem_.game, *last))
    solution = std::make_shared<const Solution>(solve(stage.problem()));
  if (!solution || solution->equilibria.empty()) {
    const auto known = between_.find(key);
    solution = stage.values() == last_values ? last
               : known != between_.end()     ? known->second
                                         : std::make_shared<const Solution>(solve(stage.problem(), last.get()));
  }
  if (is_recorded) {
    at_recorded_.emplace_back(stage.values(), solution);
  } else if (between_.size() * (stage.space().dimension() + stage.values().size() + 32) < kMostKeptNumbers) {
    between_.try_emplace(key, solution);
  }
  return solution;
}

}  // namespace nashlag
