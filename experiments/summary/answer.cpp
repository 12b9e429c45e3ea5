#include "experiments/summary/answer.h"

#include <algorithm>

#include "core/input/named.h"
#include "experiments/plan/bystanders.h"
#include "experiments/summary/search_margins.h"
#include "experiments/summary/ties.h"

namespace nashlag {
namespace {

Stage stage_of(Results results, const Measure& measure, std::size_t threads) {
  Summary summary = summarise(results, threads, measure);
  return {std::move(results), std::move(summary)};
}

std::vector<Placing> placings_of(const Contest& contest, const Results& results, const Measure& measure,
                                 const std::vector<Standing>& standings, const Question& question) {
  const auto order = [&](std::size_t cell) {
    return std::pair(!question.ranks(results.plan.level(results.plan.cells[cell], kMethod)), standings[cell]);
  };
  CellList cells = best_of_each(results.plan, contest.grids, standings);
  std::ranges::stable_sort(cells, {}, order);
  const Readings first = tuned_readings_of(measure, results, cells[0]);
  const bool has_ratios = measure.kind != Measure::kExponent && quantile_of(first.values, 0) >= 0;
  std::vector<Placing> placings;
  for (const std::size_t cell : cells) {
    const bool leads = placings.empty();
    const bool tied = !leads && order(cell) == order(placings.back().cell);
    const Readings own = tuned_readings_of(measure, results, cell);
    placings.push_back({cell,
                        order(cell).first || !contest.gives_ranks ? 0
                        : tied                                    ? placings.back().rank
                                                                  : placings.size() + 1,
                        median_of(readings_of(measure, results, cell)),
                        leads               ? Estimate()
                        : measure.is_signed ? paired_difference(own, first)
                        : has_ratios        ? paired_ratio(own, first)
                                            : Estimate(),
                        contest.is_main});
  }
  return placings;
}

Ranking ranking_by(const Measure& measure, const Stage& stage, const Question& question) {
  std::vector<Standing> standings = standings_of(stage.summary.cells);
  if (measure.name != stage.summary.measure.name) {
    for (std::size_t c = 0; c < standings.size(); ++c) standings[c] = standing_of(measure, stage.results, c);
  }
  Ranking ranking{measure};
  for (const Contest& contest : contests_of(stage.results.plan, measure)) {
    const CellList cells = best_of_each(stage.results.plan, contest.grids, standings);
    const Ties ties(stage.results, question, measure, contest.grids, cells, standings);
    for (Placing& placing :
         ranking.settings.emplace_back(placings_of(contest, stage.results, measure, standings, question)))
      placing.ties = ties.of(placing.cell);
    ranking.seeds_needed = std::max(ranking.seeds_needed, cells.size() > 1 ? ties.seeds_needed() : 0);
  }
  return ranking;
}

}  // namespace

Answer answer_from(Question asked, Results grid, const FreshRuns& fresh_runs, std::size_t threads) {
  Stage first = stage_of(std::move(grid), asked.choose_by, threads);
  Answer answer{std::move(asked), std::move(first)};
  const Question& question = answer.question;
  const Plan& plan = answer.grid.results.plan;
  if (answer.awaits_second_stage() && !plan.searching && pending_runs(plan, answer.grid.results.runs).empty()) {
    CellList chosen;
    for (const CellList& cells : best_cells(plan, standings_of(answer.grid.summary.cells)))
      chosen.insert(chosen.end(), cells.begin(), cells.end());
    Results fresh{fresh_plan(plan, chosen, question.fresh_seeds), {}};
    fresh.runs = fresh_runs(fresh.plan);
    if (pending_runs(fresh.plan, fresh.runs).empty()) {
      add_search_margins(question, answer.grid, fresh_runs, fresh);
      answer.fresh = stage_of(std::move(fresh), question.rank_by, threads);
    }
  }
  const Stage& judged = answer.judged();
  // Runs that an older release stored have no gap.
  const MeasureType* gap = find_named(plan.measures, kNashGap);
  if (wants_gap_ranking(plan) && gap != nullptr && !gap->is_own() && judged.summary.measure.name != kNashGap)
    answer.rankings.push_back(ranking_by({gap->name, Measure::kFinal, gap->name}, judged, question));
  answer.rankings.push_back(ranking_by(judged.summary.measure, judged, question));
  if (!answer.complete()) return answer;
  for (const Claim& claim : question.claims) answer.verdicts.push_back(judge(claim, judged.results));
  return answer;
}

}  // namespace nashlag
