// The numbers behind claims and tables.
#pragma once

#include "experiments/plan/claim.h"
#include "experiments/summary/readings.h"

namespace nashlag {

/// The cases that count: all, or those of the best cells.
std::vector<Case> cases_of(const Quantity& quantity, const Measure& measure, const Results& results);

/// The statistic of one value for each seed, or of a pair if `bottom` has values. NaN, for a run that failed or
/// lacks the measure, widens the interval as if it could have been any value.
Estimate pooled(const Readings& top, const Readings& bottom, const Quantity& quantity, const Tails& tails = {});

/// False if the case and its partner are measured from different equilibria, so that it has no estimate.
bool is_comparable(const Case& one, const Measure& measure, const Plan& plan);

/// The interval also allows for the cells among which this one was picked. `larger_budget` is as in
/// `tuned_readings_of`.
Estimate estimate_of(const Case& one, const Quantity& quantity, const Measure& measure, const Results& results,
                     const Tails& tails = {}, double larger_budget = 1);

/// Over all runs of all cases, or over their bounds to that `side`. NaN if one of them has no value.
Trials trials_of(const Quantity& quantity, const Measure& measure, const Results& results, int side = 0);

}  // namespace nashlag
