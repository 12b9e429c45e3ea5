#include "experiments/summary/answer.h"

#include <algorithm>

namespace nashlag {
namespace {

Stage stage_of(Results results, const Measure& measure, std::size_t threads) {
  Summary summary = summarise(results, threads, measure);
  return {std::move(results), std::move(summary)};
}

std::vector<Placing> placings_of(CellList cells, const Stage& stage, const Question& question) {
  const auto& [results, summary] = stage;
  const auto order = [&](std::size_t cell) {
    const Plan& plan = stage.results.plan;
    return std::pair(!question.ranks(plan.level(plan.cells[cell], kMethod)),
                     stage.summary.cells[cell].standing);
  };
  std::stable_sort(cells.begin(), cells.end(),
                   [&](std::size_t a, std::size_t b) { return order(a) < order(b); });
  const std::vector<double> first = values_of(summary.measure, results, cells[0]);
  const bool has_ratios = summary.measure.kind != Measure::kExponent && quantile_of(first, 0) > 0;
  std::vector<Placing> placings;
  for (const std::size_t cell : cells) {
    const bool leads = placings.empty();
    const bool tied = !leads && order(cell) == order(placings.back().cell);
    placings.push_back(
        {cell,
         order(cell).first ? 0
         : tied            ? placings.back().rank
                           : placings.size() + 1,
         has_ratios && !leads ? paired_ratio(values_of(summary.measure, results, cell), first) : Estimate()});
  }
  return placings;
}

}  // namespace

Answer answer_from(Question asked, Results grid, const FreshRuns& fresh_runs, std::size_t threads) {
  Stage first = stage_of(std::move(grid), asked.choose_by, threads);
  Answer answer{std::move(asked), std::move(first)};
  const Question& question = answer.question;
  const Plan& plan = answer.grid.results.plan;
  if (answer.awaits_second_stage() && pending_runs(plan, answer.grid.results.runs).empty()) {
    CellList chosen;
    for (const CellList& cells : best_cells(plan, answer.grid.summary.cells))
      chosen.insert(chosen.end(), cells.begin(), cells.end());
    Results fresh{fresh_plan(plan, chosen, question.fresh_seeds), {}};
    fresh.runs = fresh_runs(fresh.plan);
    if (pending_runs(fresh.plan, fresh.runs).empty())
      answer.fresh = stage_of(std::move(fresh), question.rank_by, threads);
  }
  const Stage& judged = answer.judged();
  for (const CellList& cells : best_cells(judged.results.plan, judged.summary.cells))
    answer.ranking.push_back(placings_of(cells, judged, question));
  if (!answer.complete()) return answer;
  for (const Claim& claim : question.claims) answer.verdicts.push_back(judge(claim, judged.results));
  return answer;
}

}  // namespace nashlag
