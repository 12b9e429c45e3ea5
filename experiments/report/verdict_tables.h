// The verdicts, for people to read.
#pragma once

#include "experiments/report/table.h"
#include "experiments/summary/answer.h"

namespace nashlag {

/// How verdicts are reached.
inline constexpr const char* kVerdictRule =
    "A claim stands if its whole interval obeys the rule, falls if no part does, and is otherwise "
    "inconclusive. "
    "Where it covers several cases, the worst decides, unless its measure names a geometric mean, and the "
    "interval allows for their number. It also allows for the error of a sampled measure, and for a better "
    "point that a search may have missed.";

/// A row per claim. With `full`, also what is measured, the rule, and where the claim fails.
Table verdict_table(const Answer& answer, bool full);

/// What stands behind some verdicts: shares along each axis of "vary", and published figures beside ours.
std::vector<CaptionedTable> verdict_details(const Answer& answer);

}  // namespace nashlag
