// A road network lists only some paths for each player. They must serve it under its drift and its limits.
#pragma once

#include "experiments/plan/study.h"

namespace nashlag {

/// Null if the game's strategies do. Otherwise a game with more, for `Capabilities::with_same_strategies`.
/// `keys` are the game's own, and `shared` its limits, if it has any.
std::shared_ptr<const Game> with_enough_strategies(GameChoice choice, const Input& keys,
                                                   const std::optional<Input>& shared);

}  // namespace nashlag
