#pragma once

#include "experiments/read/study.h"

namespace nashlag {

/// Solves the games, and fills in the plan's cells: their keys, and whether they can run and are covered.
/// `methods_met` are the method levels of each game entry.
void expand_cells(Study& study, const std::vector<std::vector<std::size_t>>& methods_met, Listener& listener);

}  // namespace nashlag
