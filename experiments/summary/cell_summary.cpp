#include "experiments/summary/cell_summary.h"

#include <algorithm>
#include <cmath>

#include "experiments/common/threads.h"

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
  summary.score = median_of(values_of(measure, results, cell));
  summary.standing = standing_of(measure, results, cell);
  summary.exponent = median_of(exponents(results, cell));
  for (const double target : results.plan.targets) {
    summary.targets.push_back(summarise_target(iterations_to(target, results, cell)));
  }
  return summary;
}

Comparison compare_cells(const Results& results, std::size_t first, std::size_t second) {
  const std::vector<double> a = final_values(results, first);
  const std::vector<double> b = final_values(results, second);
  Comparison comparison{.first = first, .second = second, .ratio = paired_ratio(a, b)};
  for (std::size_t seed = 0; seed < a.size(); ++seed) {
    comparison.pairs += std::isnan(a[seed] + b[seed]) ? 0 : 1;
    comparison.first_wins += a[seed] < b[seed] ? 1 : 0;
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

std::vector<CellList> best_cells(const Plan& plan, const std::vector<Standing>& standings) {
  // A cell that can run comes before one that cannot, even if all its runs fail.
  const auto rank = [&](std::size_t c) { return std::pair(standings[c], !plan.cells[c].valid()); };
  const auto is_better = [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); };
  std::vector<CellList> best;
  for (const std::vector<CellList>& grids : grids_by_setting(plan)) {
    best.emplace_back();
    for (const CellList& grid : grids)
      best.back().push_back(*std::min_element(grid.begin(), grid.end(), is_better));
  }
  return best;
}

Summary summarise(const Results& results, std::size_t threads, const Measure& measure) {
  Summary summary{summarise_cells(results, threads, measure), {}, measure};
  for (const std::vector<std::size_t>& rivals : best_cells(results.plan, standings_of(summary.cells))) {
    for (std::size_t a = 0; a < (rivals.size() <= kMaxAllPairs ? rivals.size() : 1); ++a) {
      for (std::size_t b = a + 1; b < rivals.size(); ++b) {
        const Comparison comparison = compare_cells(results, rivals[a], rivals[b]);
        if (comparison.pairs > 0) summary.comparisons.push_back(comparison);
      }
    }
  }
  return summary;
}

}  // namespace nashlag
