// Which methods the seeds cannot tell apart.
#pragma once

#include "experiments/plan/names.h"
#include "experiments/plan/question.h"
#include "experiments/summary/readings.h"

namespace nashlag {

/// Among methods of one setting that are measured alike. Two cells are apart if the sign test on their seeds
/// confirms their order, wherever their values lie within their bounds, at a level of 5% for all the setting's
/// pairs together. A failed run loses. Yardsticks and cells that cannot run take no part.
class Ties {
 public:
  /// `grids` are the cells of each method there, and `best` has the best of each. `standings` are by cell.
  Ties(const Results& results, const Question& question, const Measure& measure,
       const std::vector<CellList>& grids, const CellList& best, const std::vector<Standing>& standings);

  /// Those of the other methods' best cells that are not apart from this one.
  CellList of(std::size_t cell) const;
  /// With fewer, all are tied.
  std::size_t seeds_needed() const { return seeds_for(tails_.low); }

 private:
  bool takes_part(std::size_t cell) const;

  const Results& results_;
  const Question& question_;
  const std::vector<Standing>& standings_;
  Measure measure_;
  Tails tails_;
  std::vector<std::pair<std::size_t, Readings>> rivals_;
};

/// The names of those cells' methods, as in "rpg; omd".
std::string tied_names(const CellList& cells, const Plan& plan, const VaryingFields& names);

}  // namespace nashlag
