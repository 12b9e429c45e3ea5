#include "experiments/summary/rank_columns.h"

#include "experiments/plan/bystanders.h"
#include "experiments/summary/ties.h"

namespace nashlag {
namespace {

void add_ranks(const Contest& contest, const Stage& stage, const Question& question,
               std::vector<double>& ranks) {
  const Plan& plan = stage.results.plan;
  std::map<Standing, CellList> by_standing;
  for (const CellList& grid : contest.grids) {
    if (!contest.gives_ranks || !question.ranks(plan.level(plan.cells[grid[0]], kMethod))) continue;
    for (const std::size_t c : grid) by_standing[stage.summary.cells[c].standing].push_back(c);
  }
  double rank = 1;
  for (const auto& [standing, tied] : by_standing) {
    for (const std::size_t c : tied) ranks[c] = rank;
    rank += static_cast<double>(tied.size());
  }
}

}  // namespace

MoreColumns rank_columns(const Stage& stage, const Question& question) {
  const Plan& plan = stage.results.plan;
  const std::vector<CellSummary>& summaries = stage.summary.cells;
  const VaryingFields names(plan);
  const std::vector<Standing> standings = standings_of(summaries);
  std::vector<double> ranks(summaries.size(), kNone);
  std::vector<std::string> tied_with(summaries.size());
  for (const Contest& contest : contests_of(plan, stage.summary.measure)) {
    add_ranks(contest, stage, question, ranks);
    const Ties ties(stage.results, question, stage.summary.measure, contest.grids,
                    best_of_each(plan, contest.grids, standings), standings);
    for (const CellList& grid : contest.grids) {
      for (const std::size_t c : grid) tied_with[c] = tied_names(ties.of(c), plan, names);
    }
  }
  return {
      "rank,score,score_low,score_high,",
      [&summaries, ranks](std::size_t c, CsvRow& row) { row.number(ranks[c]).estimate(summaries[c].score); },
      std::move(tied_with)};
}

MoreColumns choice_columns(const Stage& fresh, const Plan& grid_plan, const Question& question) {
  std::vector<std::size_t> budgets;
  for (const std::vector<CellList>& grids : grids_by_setting(grid_plan)) {
    for (const CellList& grid : grids) budgets.push_back(count_valid(grid_plan, grid));
  }
  const Plan& plan = fresh.results.plan;
  const MoreColumns ranks = rank_columns(fresh, question);
  return {"on_edge,edges,grid_points," + ranks.header,
          [&plan, names = VaryingFields(plan), budgets, ranks](std::size_t c, CsvRow& row) {
            const std::string edges = names.edges(plan.cells[c]);
            row.text(edges.empty() ? "false" : "true").text(edges).count(budgets[c]);
            ranks.write(c, row);
          },
          ranks.tied_with};
}

}  // namespace nashlag
