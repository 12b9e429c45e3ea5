// Which points a search tries next. They depend on its results alone, so a search that is run again takes the
// same way, whatever the threads, and finds its runs in the store.
#pragma once

#include "experiments/search/search.h"

namespace nashlag {

struct Budget {
  std::size_t points;  ///< For each search.
  std::size_t seeds;   ///< For each point.
};

/// Adds points around the axes' starts to those that the user has given.
void add_first_round(Search& search, const Budget& budget);

/// Of the points that were tried.
struct Outcomes {
  std::size_t best;  ///< The one that would be chosen now.
  /// For each, the number of those with a lower mean. The median would lead a search to the brink of
  /// instability, where only some seeds are lucky.
  std::vector<std::size_t> ranks;
  bool learns;  ///< Whether the players came nearer to an equilibrium at any.
};

/// Adds nothing if the search is over.
void add_next_round(Search& search, const Outcomes& outcomes, const Budget& budget);

}  // namespace nashlag
