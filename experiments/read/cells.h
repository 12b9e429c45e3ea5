#pragma once

#include "experiments/read/study.h"

namespace nashlag {

/// Solves the games, and fills in the plan's cells: their keys, and whether they can run and are covered.
void expand_cells(Study& study);

}  // namespace nashlag
