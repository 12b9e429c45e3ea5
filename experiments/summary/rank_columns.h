#pragma once

#include "experiments/summary/answer.h"
#include "experiments/summary/csv.h"

namespace nashlag {

/// Columns that stand between a cell's parameters and its summaries.
struct MoreColumns {
  std::string header;  ///< Each name ends in a comma.
  std::function<void(std::size_t, CsvRow&)> write = [](std::size_t, CsvRow&) {};
  /// By cell, for a last column. Empty if there is none.
  std::vector<std::string> tied_with = {};
};

/// A cell's rank in its setting, and the measure behind it.
MoreColumns rank_columns(const Stage& stage, const Question& question);
/// For tuned.csv: those, after what a reader must know about the choice.
MoreColumns choice_columns(const Stage& fresh, const Plan& grid_plan, const Question& question);

}  // namespace nashlag
