#pragma once

#include "experiments/store/folder.h"
#include "experiments/summary/answer.h"

namespace nashlag {

/// Fills tables/, for a paper: the ranking and the verdicts as TeX, and the study's own tables as CSV and TeX.
void write_table_files(Folder& folder, const Answer& answer);

}  // namespace nashlag
