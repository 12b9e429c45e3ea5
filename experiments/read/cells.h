#pragma once

#include "experiments/read/study.h"

namespace nashlag {

/// Solves the games, and fills in the plan's cells: their keys, and whether they can run and are covered.
/// `methods_met` are the method levels of each game entry.
void expand_cells(Study& study, const std::vector<std::vector<std::size_t>>& methods_met, Listener& listener);

/// The same for a study with a budget: a method level and a cell for each point of its searches. It is called
/// again when they have more points, and then finds the games solved.
void expand_searches(Study& study, Listener& listener = nobody());

}  // namespace nashlag
