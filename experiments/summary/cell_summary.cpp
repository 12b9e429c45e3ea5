#include "experiments/summary/cell_summary.h"

#include <algorithm>
#include <cmath>

#include "experiments/common/threads.h"
#include "experiments/plan/bystanders.h"
#include "experiments/summary/readings.h"

namespace nashlag {
namespace {

/// With more methods than this, each is compared with the first alone.
constexpr std::size_t kMaxAllPairs = 12;

TargetSummary summarise_target(const std::vector<double>& iterations) {
  TargetSummary summary{.iterations = median_of(iterations)};
  for (const double k : iterations) {
    summary.reached += std::isfinite(k) ? 1 : 0;
    summary.never += std::isinf(k) ? 1 : 0;
  }
  return summary;
}

CellSummary summarise_cell(const Results& results, std::size_t cell, const Measure& measure) {
  CellSummary summary;
  summary.ok = results.count(cell, RunResults::Note::kHealthy);
  summary.failed = results.count(cell, RunResults::Note::kFailed);
  const std::vector<MeasureType>& types = results.plan.measures;
  const auto last_values = [&](const RunResult& run, std::size_t first, std::span<double> row) {
    for (std::size_t m = 0; m < row.size(); ++m) row[m] = run.last(types[first + m].name);
    return true;
  };
  summary.measures.reserve(types.size());
  for_each_column(results, cell, types.size(), last_values, [&](std::size_t m, std::span<double> values) {
    std::vector<double> copy(values.begin(), values.end());
    summary.measures.push_back(
        types[m].extent == MeasureType::kLast
            ? MeasureSummary{{.value = quantile_of(std::move(copy), types[m].is_bound ? 1 : 0.5)}}
            : MeasureSummary{median_of(std::move(copy)), spread_of(values)});
  });
  for (const MeasureType& error : types) {
    const MeasureType* sampled = error.error_of.empty() ? nullptr : find_named(types, error.error_of);
    if (sampled == nullptr) continue;
    const Measure last = {sampled->name, Measure::kFinal, sampled->name, 0, sampled->is_signed};
    summary.measures[sampled - types.data()].median = median_of(readings_of(last, results, cell));
  }
  summary.score = median_of(readings_of(measure, results, cell));
  summary.standing = standing_of(measure, results, cell);
  summary.exponent = median_of(exponents(results, cell));
  for (const double target : results.plan.targets) {
    summary.targets.push_back(summarise_target(iterations_to(target, results, cell)));
  }
  return summary;
}

Comparison compare_cells(const Results& results, std::size_t first, std::size_t second) {
  const Readings a = tuned_readings_of({}, results, first);
  const Readings b = tuned_readings_of({}, results, second);
  Comparison comparison{.first = first, .second = second, .ratio = paired_ratio(a, b)};
  for (std::size_t seed = 0; seed < a.values.size(); ++seed) {
    comparison.pairs += std::isnan(a.values[seed] + b.values[seed]) ? 0 : 1;
    comparison.first_wins += a.values[seed] < b.values[seed] ? 1 : 0;
  }
  return comparison;
}

}  // namespace

std::vector<CellSummary> summarise_cells(const Results& results, std::size_t threads, const Measure& measure) {
  std::vector<CellSummary> summaries(results.plan.cells.size());
  for_each_index(summaries.size(), threads_for_cells(results.plan, threads),
                 [&](std::size_t cell) { summaries[cell] = summarise_cell(results, cell, measure); });
  return summaries;
}

std::vector<Standing> standings_of(const std::vector<CellSummary>& summaries) {
  std::vector<Standing> standings(summaries.size());
  std::ranges::transform(summaries, standings.begin(), &CellSummary::standing);
  return standings;
}

CellList best_of_each(const Plan& plan, const std::vector<CellList>& grids,
                      const std::vector<Standing>& standings) {
  // A cell that can run comes before one that cannot, even if all its runs fail.
  const auto rank = [&](std::size_t c) { return std::pair(standings[c], !plan.cells[c].valid()); };
  CellList best;
  for (const CellList& grid : grids) best.push_back(std::ranges::min(grid, {}, rank));
  return best;
}

std::vector<CellList> best_cells(const Plan& plan, const std::vector<Standing>& standings) {
  std::vector<CellList> best;
  for (const std::vector<CellList>& grids : grids_by_setting(plan))
    best.push_back(best_of_each(plan, grids, standings));
  return best;
}

Summary summarise(const Results& results, std::size_t threads, const Measure& measure) {
  Summary summary{summarise_cells(results, threads, measure), {}, measure};
  for (const std::vector<std::size_t>& rivals : best_cells(results.plan, standings_of(summary.cells))) {
    for (std::size_t a = 0; a < (rivals.size() <= kMaxAllPairs ? rivals.size() : 1); ++a) {
      for (std::size_t b = a + 1; b < rivals.size(); ++b) {
        if (!are_measured_alike(results.plan, rivals[a], rivals[b], {})) continue;
        const Comparison comparison = compare_cells(results, rivals[a], rivals[b]);
        if (comparison.pairs > 0) summary.comparisons.push_back(comparison);
      }
    }
  }
  return summary;
}

}  // namespace nashlag
