// From one start to a point where no player has a direction of descent.
#pragma once

#include <limits>

#include "core/solver/scaling.h"

namespace nashlag {

/// The best point that a search met. It is stationary if its residual meets the `Standard`.
struct Candidate {
  Joint point;
  double scaled_residual = std::numeric_limits<double>::infinity();
};

/// Of 50 steps each.
inline constexpr std::size_t kMaxStages = 4096;

/// Extragradient steps, which converge on any pseudo-monotone game, helped by Newton steps when they are slow.
/// It gives up after `patience` spells without progress, each twice as long as the last, or `most_stages`. It
/// goes on until only rounding is left, unless a larger scaled residual is `enough`.
Candidate descend_from(GameOracle& oracle, const Joint& start, std::size_t patience,
                       std::size_t most_stages = kMaxStages, double enough = 0);

/// Newton steps alone, which also find the points that descent runs away from.
Candidate newton_from(GameOracle& oracle, const Joint& start);

}  // namespace nashlag
