#pragma once

#include "nashlag/game.h"

namespace nashlag {

/// The game, for a player who knows its own cost function, as a best response must.
class KnownGame {
 public:
  virtual ~KnownGame() = default;

  /// As it stands at the iteration that is being played, with the posted prices charged. It is valid until the
  /// next one.
  virtual const Game& now() = 0;
};

}  // namespace nashlag
