#include "experiments/summary/search_margins.h"

#include <algorithm>
#include <cmath>

#include "core/input/named.h"
#include "experiments/summary/advice.h"

namespace nashlag {
namespace {

/// If points fall evenly into a bowl of two axes, its bottom is nearer to the best of them than the sixth best
/// is, 31 times in 32.
constexpr std::size_t kBestPoints = 6;
/// A search can also rest on a plateau, or creep along a valley, where its leaders agree. So the logarithm of
/// its margin has a further part: this, over its points for each axis beyond the two that only show where to
/// look. bench/twins.py checks these numbers.
constexpr double kUnseenGain = 4;
constexpr std::size_t kUsualPointsPerAxis = 30;

/// The cells that one search has tried, from the best on.
struct Tried {
  CellList cells;
  std::size_t axes;
  bool has_run_out;  ///< Of points to try, so that it has missed none.

  std::span<const std::size_t> leaders() const {
    return std::span(cells).first(std::min(kBestPoints, cells.size()));
  }
};

std::vector<Tried> searches_of(const Stage& grid) {
  const Plan& plan = grid.results.plan;
  std::vector<Tried> searches;
  for (const std::vector<CellList>& grids : grids_by_setting(plan)) {
    for (CellList cells : grids) {
      const std::size_t axes = plan.search_of(plan.level(plan.cells[cells[0]], kMethod))->axes.size();
      const bool has_run_out = 2 * cells.size() <= plan.budget;
      std::erase_if(cells, [&](std::size_t c) { return axes == 0 || !plan.cells[c].valid(); });
      std::ranges::stable_sort(cells, {}, [&](std::size_t c) { return grid.summary.cells[c].standing; });
      searches.push_back({std::move(cells), axes, has_run_out});
    }
  }
  return searches;
}

std::vector<Measure> judged_measures(const Question& question, const Plan& plan) {
  std::vector<Measure> measures = {question.rank_by, Measure()};
  if (wants_gap_ranking(plan) && has_name(plan.measures, kNashGap))
    measures.push_back({std::string(kNashGap), Measure::kFinal, std::string(kNashGap)});
  measures.push_back({std::string(kNaturalResidual), Measure::kFinal, std::string(kNaturalResidual)});
  for (const Claim& claim : question.claims)
    measures.insert(measures.end(), claim.measures.begin(), claim.measures.end());
  for (const AskedTable& table : question.tables) {
    for (const TableColumn& column : table.columns) {
      if (column.quantity.cases[0].partners) measures.push_back(column.measure);
    }
  }
  return measures;
}

/// Infinite where runs have failed, since those could have been anywhere.
double median_or_infinite(const Measure& measure, const Results& results, std::size_t cell) {
  const bool is_whole = results.count(cell, RunResults::Note::kHealthy) == results.plan.seeds.size();
  return is_whole ? quantile_of(values_of(measure, results, cell), 0.5) : HUGE_VAL;
}

/// `medians` are the leaders', from the chosen one on.
SearchMargin margin_from(const std::vector<double>& medians, const Tried& tried, const Measure& measure,
                         const Stage& grid) {
  const auto budget = static_cast<double>(grid.results.plan.budget);
  const double unseen = kUnseenGain / std::max(budget / static_cast<double>(tried.axes) - 2, 0.0);
  const double chosen = medians[0];
  SearchMargin margin{.only_lower = measure.name == grid.summary.measure.name};
  if (tried.has_run_out || std::isnan(chosen)) return margin;
  double low = chosen;
  double high = chosen;
  for (const double median : medians) {
    low = std::fmin(low, median);
    high = std::max(high, std::fmin(median, HUGE_VAL));
  }
  // Where no point learns, all agree, and a short search may only have missed the place where some do.
  const bool is_lost = grid.results.plan.budget < kUsualPointsPerAxis * tried.axes &&
                       !comes_nearer(grid.results, tried.cells[0]);
  const bool is_known = !is_lost && medians.size() == kBestPoints && std::isfinite(unseen) &&
                        (std::isfinite(chosen) || measure.counts_to_target());
  // In another measure than the tuned one, the best point may lie to either side, and each takes half.
  const double share = margin.only_lower ? 1 : 0.5;
  if (low >= 0 && !measure.can_be_negative()) {
    const double spread = std::max(high == chosen ? 1 : high / chosen, low == chosen ? 1 : chosen / low);
    margin.factor = is_known ? spread * exp(Lanes(share * unseen))[0] : HUGE_VAL;
    return margin;
  }
  // Its zero may mean nothing, as that of a social cost does. A middling point then gives the scale.
  const bool is_searched = has_name(grid.results.plan.measures, measure.series);
  const double middling =
      is_searched ? median_or_infinite(measure, grid.results, tried.cells[tried.cells.size() / 2]) : HUGE_VAL;
  margin.shift = !is_known ? HUGE_VAL
                           : std::max(high - chosen, chosen - low) +
                                 share * unseen * std::fmin(std::abs(chosen), std::abs(middling - chosen));
  return margin;
}

}  // namespace

double luck_of_choice(const Stage& grid, const Results& fresh, std::size_t cell) {
  // Below this distance, runs differ only by rounding.
  constexpr double kExact = 1e-12;
  const Measure& measure = grid.summary.measure;
  const double promised = grid.summary.cells[fresh.plan.cells[cell].number].score.value;
  if (usual_budget(fresh.plan, cell) == 0 || measure.is_signed || !(promised > 0) ||
      quantile_of(final_values(fresh, cell), 0.5) < kExact)
    return 1;
  const double luck = quantile_of(values_of(measure, fresh, cell), 0.5) / promised;
  return luck > kLuckyFactor ? luck : 1;
}

void add_search_margins(const Question& question, const Stage& grid, const FreshRuns& more_runs,
                        Results& fresh) {
  const Plan& plan = grid.results.plan;
  if (plan.budget == 0) return;
  const std::vector<Tried> searches = searches_of(grid);
  CellList leaders;
  for (const Tried& tried : searches)
    leaders.insert(leaders.end(), tried.leaders().begin(), tried.leaders().end());
  std::vector<double> luck(searches.size());
  for (std::size_t s = 0; s < luck.size(); ++s) luck[s] = luck_of_choice(grid, fresh, s);
  std::optional<Results> in_full;
  for (const Measure& measure : judged_measures(question, plan)) {
    const auto [at, is_new] = fresh.margins.try_emplace(measure.name, searches.size());
    if (!is_new) continue;
    const bool is_skipped = !has_name(plan.measures, measure.series);
    if (is_skipped && !in_full && !leaders.empty()) {
      in_full = {fresh_plan(plan, leaders, std::min(plan.seeds.size(), question.fresh_seeds)), {}};
      in_full->plan.name = plan.name + ", the best points with all measures";
      in_full->runs = more_runs(in_full->plan);
    }
    for (std::size_t s = 0, place = 0; s < searches.size(); ++s) {
      std::vector<double> medians;
      for (const std::size_t cell : searches[s].leaders()) {
        medians.push_back(is_skipped ? median_or_infinite(measure, *in_full, place++)
                                     : median_or_infinite(measure, grid.results, cell));
      }
      if (medians.empty()) continue;
      at->second[s] = margin_from(medians, searches[s], measure, grid);
      at->second[s].factor *= luck[s];
    }
  }
}

std::size_t usual_budget(const Plan& plan, std::size_t cell) {
  const Search* search = plan.search_of(plan.level(plan.cells[cell], kMethod));
  return search != nullptr ? kUsualPointsPerAxis * search->axes.size() : 0;
}

}  // namespace nashlag
