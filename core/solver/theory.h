#pragma once

#include <string>

#include "core/solver/equilibrium.h"

namespace nashlag {

/// Whether the game may be pseudo-monotone plus, as the theorems assume. Samples can refute that, not prove it.
struct TheoryFit {
  bool holds = true;
  std::string evidence = {};  ///< What refutes it, unless the game itself says so.
};

TheoryFit fit_to_theory(const Game& game, const Solution& solution);
/// The same for being strictly monotone, which some theorems need as well.
TheoryFit fit_to_monotone(const Game& game, const Solution& solution);

}  // namespace nashlag
