#include "experiments/summary/answer.h"

#include <algorithm>

namespace nashlag {
namespace {

Stage stage_of(Results results, const Measure& measure, std::size_t threads) {
  Summary summary = summarise(results, threads, measure);
  return {std::move(results), std::move(summary)};
}

std::vector<Placing> placings_of(CellList cells, const Stage& stage, const Measure& measure) {
  const auto standing = [&](std::size_t cell) { return stage.summary.cells[cell].standing; };
  std::stable_sort(cells.begin(), cells.end(),
                   [&](std::size_t a, std::size_t b) { return standing(a) < standing(b); });
  const std::vector<double> first = values_of(measure, stage.results, cells[0]);
  std::vector<Placing> placings = {{cells[0], 1, {}}};
  for (std::size_t i = 1; i < cells.size(); ++i) {
    const bool tied = standing(cells[i]) == standing(cells[i - 1]);
    const bool has_ratio = measure.kind != Measure::kExponent && quantile_of(first, 0) > 0;
    placings.push_back(
        {cells[i], tied ? placings.back().rank : i + 1,
         has_ratio ? paired_ratio(values_of(measure, stage.results, cells[i]), first) : Estimate()});
  }
  return placings;
}

}  // namespace

Answer answer_from(Question asked, Results grid, const FreshRuns& fresh_runs, std::size_t threads) {
  Stage first = stage_of(std::move(grid), asked.choose_by, threads);
  Answer answer{std::move(asked), std::move(first)};
  const Question& question = answer.question;
  const Plan& plan = answer.grid.results.plan;
  if (question.tuned() && plan.shard.count == 1 && pending_runs(plan, answer.grid.results.runs).empty()) {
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
    answer.ranking.push_back(placings_of(cells, judged, judged.summary.measure));
  if (!answer.complete()) return answer;
  for (const Claim& claim : question.claims) answer.verdicts.push_back(judge(claim, judged.results));
  return answer;
}

}  // namespace nashlag
