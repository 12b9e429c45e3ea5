#pragma once

#include "core/drift/drifting_game.h"

namespace nashlag {

/// What a game is made from, once its "drift" is read.
struct MadeGame {
  std::shared_ptr<const Game> first;          ///< At iteration 1.
  Value keys;                                 ///< Likewise.
  std::shared_ptr<const DriftingGame> drift;  ///< Null if no number moves.
};

/// `game` has the other keys, with their series read. `optional` names those that it may lack.
MadeGame read_drift(const Input& list, const Input& game, const std::vector<std::string>& optional,
                    const DriftingGame::Make& make);

}  // namespace nashlag
