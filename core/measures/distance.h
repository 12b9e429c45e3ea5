#pragma once

#include "core/measures/measure.h"

namespace nashlag {

struct Nearest {
  Lanes index = 0;    ///< Among the equilibria; the first of several.
  Lanes squares = 0;  ///< The squared distance.
};

Nearest nearest_equilibrium(std::span<const Equilibrium> equilibria, ConstLaneSpan x);
/// The points of those, or NaN if there is none.
LaneVector nearest_points(std::span<const Equilibrium> equilibria, ConstLaneSpan x);

}  // namespace nashlag
