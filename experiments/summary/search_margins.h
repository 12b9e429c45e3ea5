// The luck of a search. Another search, with other axes, starts or limits, would have chosen another point, so
// a verdict on a method must allow for the points that this one has missed.
#pragma once

#include "experiments/summary/answer.h"

namespace nashlag {

/// Fills in the `margins` of the fresh runs. `more_runs` is asked for runs only if a verdict or a comparison
/// rests on a measure that the search has skipped.
void add_search_margins(const Question& question, const Stage& grid, const FreshRuns& more_runs,
                        Results& fresh);

/// A choice was lucky if its median on the fresh seeds is more than this times that on the seeds that chose it.
inline constexpr double kLuckyFactor = 3;
/// That ratio for a lucky choice of a search, and otherwise 1. It is a part of the margin, since a point that
/// was passed over may keep the promise.
double luck_of_choice(const Stage& grid, const Results& fresh, std::size_t cell);

/// With a wider margin than this factor, a search has not settled.
inline constexpr double kSettledMargin = 1.5;

/// What the cell's search needs at least to settle, and 0 if the cell comes from none.
std::size_t usual_budget(const Plan& plan, std::size_t cell);

}  // namespace nashlag
