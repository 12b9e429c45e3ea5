// Fixed players move the equilibrium, and neither they nor random ones count in a gap. So two cells of one game
// may be measured from different things, and then their values say nothing about which method is better.
#pragma once

#include "experiments/plan/measure.h"
#include "experiments/plan/tuning.h"

namespace nashlag {

/// Those of the cell's players who do not learn, as far as the measure depends on them, in a text that is only
/// for comparing. Empty if the cell is measured from the game's own equilibria.
std::string bystanders_of(const Plan& plan, std::size_t cell, const Measure& measure);

bool are_measured_alike(const Plan& plan, std::size_t a, std::size_t b, const Measure& measure);

/// The methods of one setting that are measured alike, and so are ranked against each other.
struct Contest {
  std::vector<CellList> grids;
  bool is_main = true;      ///< Whether it stands for its setting in sums over settings.
  bool gives_ranks = true;  ///< False for a method whose bystanders set it apart from all others.
};

/// Setting by setting. The main one is measured from the game's own equilibria, or else is the largest.
std::vector<Contest> contests_of(const Plan& plan, const Measure& measure);

}  // namespace nashlag
