// The numbers behind claims and tables.
#pragma once

#include "experiments/plan/claim.h"
#include "experiments/summary/measures.h"

namespace nashlag {

/// The cases that count: all, or those of the best cells.
std::vector<Case> cases_of(const Quantity& quantity, const Measure& measure, const Results& results);

/// The statistic of one value for each seed, or of a pair if `bottom` is not empty. NaN, for a run that failed
/// or lacks the measure, widens the interval as if it could have been any value.
Estimate pooled(std::vector<double> top, const std::vector<double>& bottom, const Quantity& quantity,
                const Tails& tails = {});

/// The interval also allows for the cells among which this one was picked.
Estimate estimate_of(const Case& one, const Quantity& quantity, const Measure& measure, const Results& results,
                     const Tails& tails = {});

/// Over all runs of all cases. NaN if one of them has no value.
Trials trials_of(const Quantity& quantity, const Measure& measure, const Results& results);

}  // namespace nashlag
