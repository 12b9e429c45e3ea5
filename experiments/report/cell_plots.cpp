#include "experiments/report/cell_plots.h"

#include <algorithm>
#include <cmath>

namespace nashlag {

std::size_t missing_runs(const Results& results, std::size_t cell) {
  const auto runs = results.runs_of(cell);
  if (!results.plan.cells[cell].valid()) return runs.size();
  return std::count_if(runs.begin(), runs.end(), [](const auto& run) { return run && !healthy(run); });
}

Curve metric_curve(const Results& results, std::size_t cell, Metric metric, std::string title) {
  Curve curve{std::move(title), {}, missing_runs(results, cell)};
  const std::vector<Spread> spreads = curve_spreads(results, cell, metric);
  for (std::size_t point = 0; point < spreads.size(); ++point) {
    const Spread& spread = spreads[point];
    if (spread.count == 0) continue;
    curve.points.push_back(
        {static_cast<double>(results.plan.recorded[point]), {spread.median, spread.q10, spread.q90}});
  }
  return curve;
}

Curve reach_curve(const Results& results, std::size_t cell, double target, std::string title) {
  std::vector<double> arrivals = iterations_to(target, results, cell);
  std::erase_if(arrivals, [](double k) { return std::isnan(k); });
  Curve curve{std::move(title), {}, results.plan.cells[cell].valid() ? 0 : missing_runs(results, cell)};
  if (arrivals.empty()) return curve;
  for (const double k : results.plan.recorded) {
    const auto reached =
        std::count_if(arrivals.begin(), arrivals.end(), [k](double arrival) { return arrival <= k; });
    curve.points.push_back({k, {.value = static_cast<double>(reached) / static_cast<double>(arrivals.size())}});
  }
  return curve;
}

Tile distance_tile(const Results& results, std::size_t cell, std::size_t column, std::size_t row,
                   Metric metric) {
  return {column, row, median_of(final_values(results, cell, metric)).value,
          results.plan.cells[cell].coverage == Coverage::kCovered, missing_runs(results, cell)};
}

}  // namespace nashlag
