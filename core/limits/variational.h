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

}  // namespace nashlag
