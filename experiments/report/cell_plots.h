// Cells as curves and tiles.
#pragma once

#include "experiments/report/figure.h"
#include "experiments/summary/cell_summary.h"

namespace nashlag {

/// The median over seeds, in its 10-90% band.
Curve metric_curve(const Results& results, std::size_t cell, std::string_view series, std::string title);

/// The share of runs that have reached `target`. Failed runs never do.
Curve reach_curve(const Results& results, std::size_t cell, double target, std::string title);

/// For an axis.
std::string label_of(const Measure& measure, const Plan& plan);

/// A study's own measure may have any sign and range. So its scale is logarithmic only where that suits the
/// values.
bool is_own(const Measure& measure, const Plan& plan);
void choose_scale(BandsPlot& plot);
void choose_scale(HeatPlot& plot);

/// Lines that say which point of its method's grid each of these cells is.
std::vector<std::string> grid_points_of(const Plan& plan, const CellList& cells);

/// The median, outlined if the cell's theorem covers it.
Tile tile_of(const Results& results, std::size_t cell, std::size_t column, std::size_t row,
             const Measure& measure);

}  // namespace nashlag
