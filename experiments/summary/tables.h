#pragma once

#include "experiments/store/folder.h"
#include "experiments/summary/cell_summary.h"

namespace nashlag {

/// runs.csv, cells.csv, curves.csv and comparisons.csv. docs/output.md lists their columns.
void write_tables(Folder& folder, const Results& results, const Summary& summary, std::size_t threads);

}  // namespace nashlag
