#pragma once

#include "experiments/plan/results.h"
#include "experiments/plan/study.h"

namespace nashlag {

/// Gives the study's searches their next round, and its plan the cells for that. `runs` are those of the plan
/// so far. False, with the plan marked as whole, if all searches are over.
bool advance_searches(Study& study, RunResults& runs, std::size_t threads);

}  // namespace nashlag
