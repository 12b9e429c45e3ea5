// Methods meet in settings: a game, a delay and an observation. Tuning keeps one cell of each in each.
#pragma once

#include "experiments/plan/plan.h"

namespace nashlag {

/// Positions in a plan's cells.
using CellList = std::vector<std::size_t>;

std::size_t setting_of(const Plan& plan, const Cell& cell);

/// For each setting, the cells of each method entry that plays there.
std::vector<std::vector<CellList>> grids_by_setting(const Plan& plan);

/// How many of these cells can run: a method's budget, if they are its grid.
std::size_t count_valid(const Plan& plan, const CellList& cells);

/// False for a method with no schedule and no parameter. It is not short of a budget.
bool can_be_tuned(const Level& method);

/// The cell's values on the axes of its search.
SearchPoint point_of(const Plan& plan, const Cell& cell, const Search& search);

/// The second stage: the chosen cells, on `seeds` seeds that follow the plan's highest.
Plan fresh_plan(const Plan& plan, const CellList& chosen, std::size_t seeds);

/// The second stage as far as it is known before the first: any cell stands in for the chosen one.
Plan likely_fresh_plan(const Plan& plan, std::size_t seeds);

}  // namespace nashlag
