// Numbers read off one run, and off the runs of one cell.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "experiments/plan/measure.h"
#include "experiments/plan/results.h"
#include "experiments/plan/tuning.h"
#include "experiments/summary/statistics.h"

namespace nashlag {

/// Exponents are fitted over the last decade: from this recorded point on.
std::size_t first_fitted_point(std::span<const std::uint32_t> recorded);

/// The least-squares slope of log value against log k; negative if the curve falls. Needs 3 positive values.
double fitted_exponent(std::span<const double> curve, std::span<const std::uint32_t> recorded);

/// The first recorded iteration with a distance of at most `target`; infinite if there is none, and NaN
/// for a run without distances.
double iterations_to(double target, const RunResult& run, std::span<const std::uint32_t> recorded);

// A number for each seed of a cell: NaN where its run is missing or has failed.
std::vector<double> per_seed(const Results& results, std::size_t cell,
                             const std::function<double(const RunResult&)>& measure);
std::vector<double> final_values(const Results& results, std::size_t cell, std::string_view series = kDistance);
std::vector<double> exponents(const Results& results, std::size_t cell, std::string_view series = kDistance);

/// Infinite for a failed run.
std::vector<double> iterations_to(double target, const Results& results, std::size_t cell);

std::vector<double> values_of(const Measure& measure, const Results& results, std::size_t cell);

/// Orders cells from best to worst: by their runs that are not healthy, then by the median of a measure, then
/// by that of the distance. The residual stands in where the game has no equilibrium to measure from.
using Standing = std::tuple<std::size_t, double, double>;
Standing standing_of(const Measure& measure, const Results& results, std::size_t cell);
/// The first of the best.
std::size_t best_of(const CellList& cells, const Measure& measure, const Results& results);

/// Writes a run's numbers in the columns from `first` on. False if it has none.
using ColumnFiller = std::function<bool(const RunResult& run, std::size_t first, std::span<double> row)>;
/// Gives `use` each of `count` columns, over a cell's healthy runs. It holds only a few at a time of a large
/// cell.
void for_each_column(const Results& results, std::size_t cell, std::size_t count, const ColumnFiller& fill,
                     const std::function<void(std::size_t, std::span<double>)>& use);
/// Fewer than `threads` if so many cannot each hold their columns.
std::size_t threads_for_cells(const Plan& plan, std::size_t threads);

/// Over the healthy seeds, at each recorded iteration.
std::vector<Spread> curve_spreads(const Results& results, std::size_t cell, std::string_view series);

}  // namespace nashlag
