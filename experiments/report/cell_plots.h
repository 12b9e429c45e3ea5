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

MeasureType type_of(const Measure& measure, const Plan& plan);

// A signed measure gets a linear scale. A study's own may have any sign and range, so its scale is logarithmic
// only where that suits the values. Any other keeps the plot's.
void choose_scale(BandsPlot& plot, const MeasureType& measure);
void choose_scale(HeatPlot& plot, const MeasureType& measure);

/// Lines that say which point of its method's grid each of these cells is.
std::vector<std::string> grid_points_of(const Plan& plan, const CellList& cells);

/// The median, outlined if the cell's theorem covers it.
Tile tile_of(const Results& results, std::size_t cell, std::size_t column, std::size_t row,
             const Measure& measure);

}  // namespace nashlag
