// The equilibria of a game under its shared limits, and given its fixed players. Either may be absent.
#pragma once

#include "core/game/players.h"
#include "core/limits/limit_scales.h"
#include "core/solver/equilibrium.h"

namespace nashlag {

/// A game's shared limits, with their scales.
struct Coupling {
  SharedLimits limits;
  LimitScales scales;
};

struct EquilibriumProblem {
  const Game& game;
  const Coupling* coupling = nullptr;
  FixedPlayers fixed = {};  ///< Not all of them.
};

/// Under limits these are the variational equilibria, at which all players pay the same prices. Points and
/// stakes are those of all the game's players. With `last`, the solution of a game nearby, it starts from
/// there.
Solution solve(
    const EquilibriumProblem& problem, const Solution* last = nullptr,
    const std::function<void()>& stop_check = [] {});

/// The same, without the check that no player would gain by a strategy that the game does not list.
Solution solve_as_listed(
    const EquilibriumProblem& problem, const Solution* last = nullptr,
    const std::function<void()>& stop_check = [] {});

/// As `Capabilities::with_better_strategies`, at the first equilibrium of such a solution.
std::unique_ptr<Game> with_better_strategies(const EquilibriumProblem& problem, const Solution& solution,
                                             double tolerance);

/// As `unlisted_equilibrium_from`. Under limits, `start` has the prices to start from.
std::optional<Equilibrium> unlisted_equilibrium_of(const EquilibriumProblem& problem, const Solution& solution,
                                                   const Equilibrium& start,
                                                   std::span<const Equilibrium> certified);

}  // namespace nashlag
