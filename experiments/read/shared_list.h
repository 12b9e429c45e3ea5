#pragma once

#include "experiments/plan/study.h"

namespace nashlag {

/// Reads and checks a game's "shared". Null if the list is empty.
std::shared_ptr<const Coupling> read_shared(const Input& list, const GameChoice& game);

}  // namespace nashlag
