#pragma once

#include "core/game/oracle.h"

namespace nashlag {

/// One player's move away from a joint action.
struct Deviation {
  std::size_t player = 0;
  Joint point = {};  ///< The joint action after the move.
  double gain = 0;   ///< What the player saves.
  /// Whether that is more than rounding and the error of the joint action can explain.
  bool real = false;
};

/// Searches each player's set for a better action than its part of the stationary point `x`: samples, and
/// descent from the best of them. It can miss one. Returns the largest real gain, or else the largest.
Deviation best_deviation(GameOracle& oracle, const Joint& x);

}  // namespace nashlag
