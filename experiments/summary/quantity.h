// The numbers behind claims and tables.
#pragma once

#include "experiments/plan/claim.h"
#include "experiments/summary/measures.h"

namespace nashlag {

/// The cases that count: all, or those of the best cells.
std::vector<Case> cases_of(const Quantity& quantity, const Measure& measure, const Results& results);

/// A run that failed, or lacks the measure, widens the interval as if it could have had any value.
Estimate estimate_of(const Case& one, const Quantity& quantity, const Measure& measure, const Results& results);

/// Over all runs of all cases. NaN if one of them has no value.
Trials trials_of(const Quantity& quantity, const Measure& measure, const Results& results);

}  // namespace nashlag
