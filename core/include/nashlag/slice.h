// Public. Where a player stands in an array.
#pragma once

#include <cstddef>

namespace nashlag {

/// One player's place: `index` in arrays by player, [first, last) in arrays by coordinate. A learner may hold
/// only some of a game's players, so there `index` is not the number in the game: see `Learner::number_of`.
struct Slice {
  std::size_t index;
  std::size_t first;
  std::size_t last;

  std::size_t size() const { return last - first; }
};

}  // namespace nashlag
