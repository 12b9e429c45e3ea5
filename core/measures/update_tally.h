#pragma once

#include <limits>

#include "nashlag/lanes.h"

namespace nashlag {

/// Play jumps about when the root mean square of a step exceeds this share of the inner radius.
inline constexpr double kJumpingMove = 0.25;

/// The sizes of a sample of each run's estimates and steps. A window ends at each recorded iteration.
struct UpdateTally {
  // Sums over the window. Moves count in inner radii.
  Lanes estimate_squares = 0;
  Lanes estimates = 0;
  Lanes move_squares = 0;
  Lanes moves = 0;
  Lanes last_move = std::numeric_limits<double>::quiet_NaN();  ///< Of the last window that had any.
  Lanes jumping_until = 0;  ///< The end of the last window that jumped about.

  void end_window(double k) {
    const Lanes move = sqrt(move_squares / moves);
    last_move = where(moves, move, last_move);
    jumping_until = where(move - kJumpingMove, k, jumping_until);
  }

  void begin_window() { estimate_squares = estimates = move_squares = moves = 0; }
};

}  // namespace nashlag
