// The figures that a study's shape calls for.
#pragma once

#include "experiments/report/cell_plots.h"

namespace nashlag {

inline constexpr std::size_t kMaxPanels = 12;
inline constexpr std::size_t kMaxCurves = 8;

/// Each metric over time, and the share of runs that reach each target.
std::vector<Figure> curve_figures(const Results& results, const std::vector<CellSummary>& summaries);

/// The final distance over each grid: a heat map for two axes or more, a line for one.
std::vector<Figure> grid_figures(const Results& results, const std::vector<CellSummary>& summaries);

/// Names a cell's game, delay and observation, as far as the study has several. `without` as for `title`.
std::string setting_title(const Plan& plan, const VaryingFields& names, const Cell& cell,
                          const std::vector<std::string>& without = {});

}  // namespace nashlag
