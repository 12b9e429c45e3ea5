// Whether a cell can run, and whether a theorem speaks of it.
#pragma once

#include "experiments/plan/study.h"

namespace nashlag {

/// The methods that the game's players have. A long list may name more.
std::vector<const PlayerMethod*> methods_in_play(const MethodMix& mix, const Space& space);

/// Why the methods cannot run on the game; empty if they can.
std::string objection_to(const MethodMix& mix, const GameChoice& game);
/// Why they cannot run under that noise; empty if they can.
std::string objection_to_noise(const MethodMix& mix, const GameChoice& game, double noise);

/// And the cell's note.
std::pair<Coverage, std::string> coverage_of(const GameChoice& game, const MethodMix& mix, const Delay& delay,
                                             const Observation& observation);

}  // namespace nashlag
