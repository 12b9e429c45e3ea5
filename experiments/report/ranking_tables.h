// A ranking, for people to read.
#pragma once

#include "experiments/report/table.h"
#include "experiments/summary/answer.h"

namespace nashlag {

/// Each method in each setting, best first.
CaptionedTable ranking_table(const Answer& answer, const Ranking& ranking);

// Over all settings. They have no rows if there are few settings, or one method.
Table overview_table(const Answer& answer, const Ranking& ranking);
/// The probability that each method beats each other.
CaptionedTable wins_table(const Answer& answer, const Ranking& ranking);

}  // namespace nashlag
