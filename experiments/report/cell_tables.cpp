#include "experiments/report/cell_tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace nashlag {
namespace {

/// Before the built-in measures, so that they are seen without scrolling.
constexpr int kAddedMeasuresColumn = 6;

/// A sample's error shows in the interval of its measure.
bool has_column(const MeasureType& measure) { return is_added(measure) && measure.error_of.empty(); }

std::vector<std::string> cell_row(const Stage& stage, const VaryingFields& names, std::size_t c,
                                  bool with_score) {
  const Plan& plan = stage.results.plan;
  const CellSummary& summary = stage.summary.cells[c];
  const Cell& cell = plan.cells[c];
  const std::size_t missing = missing_runs(stage.results, c);
  std::vector<std::string> row = {
      std::to_string(c),
      names.title(kMethod, plan.level(cell, kMethod)),
      names.setting_or_delay(cell),
      std::string(name_of(cell.coverage)),
      missing > 0 ? std::to_string(missing) : "",
      with_score ? brief(summary.score, stage.summary.measure.counts_to_target() ? kNeverReached : kInfinite)
                 : "",
      brief(summary.of(kDistance).median),
      brief(summary.of(kBaseDistance).median.value),
      brief(summary.of(kAverageDistance).median.value),
      brief(summary.of(kNaturalResidual).median.value),
      brief(summary.exponent),
      brief(summary.of("idle_share").median.value),
      brief(summary.of("staleness").median.value)};
  for (const TargetSummary& target : summary.targets) {
    const std::size_t runs = target.reached + target.never;
    row.push_back(runs == 0 ? ""
                            : fmt::format("{} ({}/{})", brief(target.iterations.value, kNeverReached),
                                          target.reached, runs));
  }
  auto place = row.begin() + kAddedMeasuresColumn;
  for (std::size_t m = 0; m < plan.measures.size(); ++m) {
    if (has_column(plan.measures[m])) place = row.insert(place, brief(summary.measures[m].median)) + 1;
  }
  return row;
}

}  // namespace

CaptionedTable cells_table(const Answer& answer) {
  const Stage& stage = answer.grid;
  const Plan& plan = stage.results.plan;
  const std::string& measure = stage.summary.measure.name;
  CellList shown(plan.cells.size());
  std::iota(shown.begin(), shown.end(), 0);
  const bool ranked = shown.size() > kMaxRows || plan.study.find("rank_by") != nullptr;
  if (ranked) {
    std::stable_sort(shown.begin(), shown.end(), [&](std::size_t a, std::size_t b) {
      return stage.summary.cells[a].standing < stage.summary.cells[b].standing;
    });
    shown.resize(std::min(shown.size(), kMaxRows));
  }
  Table table{{"cell", "method", "setting", "theorem", "failed or invalid", measure, "distance", "unperturbed",
               "averaged", "residual", "exponent", "idle share", "staleness"}};
  for (const double target : plan.targets) table.header.push_back(fmt::format("iterations to {}", target));
  auto place = table.header.begin() + kAddedMeasuresColumn;
  for (const MeasureType& type : plan.measures) {
    if (has_column(type)) place = table.header.insert(place, type.name) + 1;
  }
  const bool with_score = std::count(table.header.begin(), table.header.end(), measure) == 1;
  const VaryingFields names(plan);
  for (const std::size_t c : shown) table.rows.push_back(cell_row(stage, names, c, with_score));
  return {fmt::format("Medians over {} at the last iteration, with 95% intervals{}. The exponent is "
                      "the slope of log "
                      "distance from iteration {} on. In brackets: the runs that reach a target. Click a "
                      "heading to sort.{}",
                      answer.question.tuned() ? "the tuning seeds" : "seeds", ranked ? ", by " + measure : "",
                      plan.recorded[first_fitted_point(plan.recorded)],
                      shown.size() < plan.cells.size()
                          ? fmt::format(" These are the best {}; cells.csv holds all.", kMaxRows)
                          : ""),
          without_empty_columns(std::move(table))};
}

CaptionedTable comparisons_table(const Stage& stage) {
  const Plan& plan = stage.results.plan;
  const VaryingFields names(plan);
  const auto method = [&](std::size_t cell) {
    return names.title(kMethod, plan.level(plan.cells[cell], kMethod));
  };
  const std::vector<Comparison>& pairs = stage.summary.comparisons;
  Table table{{"setting", "A", "B", "distance of A / B", "seeds where A is nearer"}};
  for (const Comparison& pair : std::span(pairs).first(std::min(pairs.size(), kMaxRows))) {
    table.rows.push_back({names.setting_or_delay(plan.cells[pair.first]), method(pair.first),
                          method(pair.second), brief(pair.ratio),
                          fmt::format("{}/{}", pair.first_wins, pair.pairs)});
  }
  return {fmt::format("The cells of the ranking, paired by seed.{}",
                      pairs.size() > kMaxRows ? " These are the first; comparisons.csv holds all." : ""),
          table};
}

}  // namespace nashlag
