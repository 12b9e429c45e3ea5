#pragma once

#include "experiments/summary/cell_summary.h"

namespace nashlag {

struct TitledCell {
  std::string title;
  std::size_t cell;
};

struct CellPanel {
  std::string title;
  std::vector<TitledCell> cells;
};

/// Which cells are drawn, and what a reader must know about the choice.
struct ShownCells {
  std::vector<CellPanel> panels;
  std::string remark;
  std::vector<std::string> grid_points = {};
};

/// As many as a figure has room for.
ShownCells select_cells(const Plan& plan, const std::vector<CellSummary>& summaries);

}  // namespace nashlag
