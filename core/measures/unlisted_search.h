// Play may settle on an equilibrium that the solver has not listed, such as one that has appeared under drift.
#pragma once

#include "core/measures/measure.h"

namespace nashlag {

/// False if the list is known to be whole, or the game is too large to look for more.
bool may_lack_equilibria(const Game& game, const Solution& solution);

/// Looks for one at a single iteration. What a run finds depends on nothing but its own play there.
class UnlistedSearch {
 public:
  /// In the lanes from `first` to the last of the play's runs.
  FoundByRun around(const PlayState& play, const StageGame& stage, std::size_t first,
                    std::span<const std::size_t> left_out);

 private:
  // A certificate takes long, so these are kept for as long as the game stands still.
  std::vector<double> drifting_;
  std::vector<Equilibrium> certified_;
};

}  // namespace nashlag
