// With a budget: a method's entry as a search in each setting.
#pragma once

#include "experiments/read/entries.h"

namespace nashlag {

/// What counts as large in a game, so that a search starts at the same place in any units.
struct GameUnits {
  std::vector<double> inner_radii;  ///< By player. Infinite for one who has no choice.
  std::vector<double> slopes;       ///< By player: the typical length of its gradient. NaN if it is not known.
};

GameUnits units_of(const Game& game);

/// Adds the entry's search in each setting of that game, with the points of its first round.
void add_game_searches(const std::shared_ptr<const MethodEntry>& method, std::size_t entry, std::size_t game,
                       const GameUnits& units, Study& study);

}  // namespace nashlag
