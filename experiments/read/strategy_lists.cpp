#include "experiments/read/strategy_lists.h"

#include "core/drift/drift_states.h"
#include "core/game/capabilities.h"
#include "experiments/read/shared_list.h"

namespace nashlag {
namespace {

/// Far below `kLargestListedGap`, so that the strategies also serve the states nearby.
constexpr double kListedGap = 1e-9;
/// A walk of many numbers has no end of states. A solution that is not proven has taken all the work allowed.
constexpr int kMostSolutions = 1000;
constexpr int kWeightOfUnproven = 250;
/// The states in a row that must need no more. One that is missed has no equilibrium when a run meets it.
constexpr std::size_t kStatesServed = 32;

/// The lists must not depend on the length of a run, so they serve one that sees every drift repeat itself.
std::uint32_t horizon_for(std::span<const Drift> drifts) {
  double horizon = 1000;
  for (const Drift& drift : drifts) {
    if (std::isfinite(drift.cycle())) horizon = std::max(horizon, 8 * drift.cycle());
  }
  return static_cast<std::uint32_t>(std::min<double>(horizon, kMaxIterations));
}

}  // namespace

std::shared_ptr<const Game> with_enough_strategies(GameChoice choice, const Input& keys,
                                                   const std::optional<Input>& shared) {
  const std::shared_ptr<const Game> first = choice.game;
  const auto stage_of = [&](const Value& state) {
    return choice.game->solver_capabilities().with_same_strategies(keys.with_value(state));
  };
  if ((!choice.drift && !choice.coupling) || !stage_of(keys.value())) return nullptr;
  int solutions = 0;
  const auto widens_for = [&](const Value& state) {
    const std::shared_ptr<const Game> before = choice.game;
    for (std::shared_ptr<const Game> stage = stage_of(state); stage && solutions < kMostSolutions;) {
      const EquilibriumProblem problem{*stage, choice.coupling.get()};
      const Solution solution = solve_as_listed(problem);
      solutions += solution.proven ? 1 : kWeightOfUnproven;
      stage = with_better_strategies(problem, solution, kListedGap);
      if (!stage) break;
      choice.game = stage;
      if (shared) choice.coupling = read_shared(*shared, choice);
    }
    return choice.game != before;
  };
  widens_for(keys.value());
  if (choice.drift) {
    visit_states(
        choice.drift->drifts(), horizon_for(choice.drift->drifts()), kStatesServed,
        [&](std::uint32_t /*k*/, auto values) { return widens_for(choice.drift->keys().with(values)); });
  }
  return choice.game == first ? nullptr : choice.game;
}

}  // namespace nashlag
