// The long tables at the end of a report.
#pragma once

#include "experiments/report/table.h"
#include "experiments/summary/answer.h"

namespace nashlag {

/// A browser sorts this many at once.
inline constexpr std::size_t kMaxRows = 2000;

CaptionedTable cells_table(const Answer& answer);
CaptionedTable comparisons_table(const Stage& stage);

}  // namespace nashlag
