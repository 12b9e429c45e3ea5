#pragma once

#include <limits>

#include "nashlag/space.h"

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

  void add_estimates(std::span<const Slice> players, ConstLaneSpan gradient, ConstLaneSpan moving) {
    vectorized([&] {
      Lanes total = 0;
      Lanes count = 0;
      for (const Slice& i : players) {
        Lanes squares = 0;
        for (std::size_t j = i.first; j < i.last; ++j) squares += gradient[j] * gradient[j];
        total += where(moving[i.index], squares, 0);
        count += where(moving[i.index], 1, 0);
      }
      estimate_squares += total;
      estimates += count;
    });
  }

  void add_moves(const Space& space, ConstLaneSpan before, ConstLaneSpan after, ConstLaneSpan moving) {
    vectorized([&] {
      for (const Slice& i : space.players()) {
        const double radius = space.sets()[i.index]->inner_ball().radius;
        Lanes squares = 0;
        for (std::size_t j = i.first; j < i.last; ++j)
          squares += (after[j] - before[j]) * (after[j] - before[j]);
        move_squares += squares * (1 / (radius * radius));
        moves += where(moving[i.index], 1, 0);
      }
    });
  }

  void end_window(double k) {
    const Lanes move = sqrt(move_squares / moves);
    last_move = where(moves, move, last_move);
    jumping_until = where(move - kJumpingMove, k, jumping_until);
  }

  void begin_window() { estimate_squares = estimates = move_squares = moves = 0; }
};

}  // namespace nashlag
