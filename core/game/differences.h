// Derivatives from differences of costs. Many are taken side by side, and none depends on another.
#pragma once

#include <vector>

#include "core/game/axis_costs.h"

namespace nashlag {

struct Derivative {
  double value;
  double error;  ///< An estimate. It is large at a kink, and where rounding swamps the cost's changes.
};

// The first step, as a share of the inner radius. A wider one takes more costs, and loses fewer digits.
inline constexpr double kQuickStep = 0x1p-10;
inline constexpr double kCarefulStep = 0x1p-5;

std::vector<Derivative> derivatives_along(const Game& game, std::span<const Axis> axes, double first_step);

/// The same from two costs each, which is enough far from an equilibrium.
std::vector<double> rough_derivatives_along(const Game& game, std::span<const Axis> axes);

}  // namespace nashlag
