#pragma once

#include <optional>
#include <vector>

#include "nashlag/game.h"

namespace nashlag {

struct Equilibrium {
  std::vector<double> point;
  double residual = 0;
  std::optional<double> potential;
};

inline constexpr double kCertifiedResidual = 1e-10;
/// For a game without a gradient, whose differences carry rounding errors.
inline constexpr double kCertifiedResidualByDifferences = 1e-7;

/// Throws `std::runtime_error` unless the natural residual of the answer is within the bound above.
Equilibrium solve_equilibrium(const Game& game);

}  // namespace nashlag
