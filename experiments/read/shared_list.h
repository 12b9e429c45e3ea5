#pragma once

#include "experiments/plan/study.h"

namespace nashlag {

/// Reads and checks a game's "shared". Null if the list is empty.
std::shared_ptr<const Coupling> read_shared(const Input& list, const GameChoice& game);

/// Throws `InputError` if, at some iteration, the drift leaves no joint action within the limits.
void require_feasible_throughout(const GameChoice& game, std::uint32_t iterations);

}  // namespace nashlag
