#include "experiments/summary/rank_columns.h"

#include "experiments/summary/ties.h"

namespace nashlag {
namespace {

std::vector<std::string> ties_by_cell(const Stage& stage, const Question& question) {
  const Plan& plan = stage.results.plan;
  const VaryingFields names(plan);
  const std::vector<std::vector<CellList>> settings = grids_by_setting(plan);
  const std::vector<Standing> standings = standings_of(stage.summary.cells);
  const std::vector<CellList> best = best_cells(plan, standings);
  std::vector<std::string> texts(plan.cells.size());
  for (std::size_t s = 0; s < settings.size(); ++s) {
    const Ties ties(stage.results, question, stage.summary.measure, settings[s], best[s], standings);
    for (const CellList& grid : settings[s]) {
      for (const std::size_t c : grid) texts[c] = tied_names(ties.of(c), plan, names);
    }
  }
  return texts;
}

}  // namespace

MoreColumns rank_columns(const Stage& stage, const Question& question) {
  const Plan& plan = stage.results.plan;
  const std::vector<CellSummary>& summaries = stage.summary.cells;
  std::map<std::size_t, std::map<Standing, CellList>> by_setting;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    if (question.ranks(plan.level(plan.cells[c], kMethod)))
      by_setting[setting_of(plan, plan.cells[c])][summaries[c].standing].push_back(c);
  }
  std::vector<double> ranks(summaries.size(), kNone);
  for (const auto& [setting, by_standing] : by_setting) {
    double rank = 1;
    for (const auto& [standing, tied] : by_standing) {
      for (const std::size_t c : tied) ranks[c] = rank;
      rank += static_cast<double>(tied.size());
    }
  }
  return {
      "rank,score,score_low,score_high,",
      [&summaries, ranks](std::size_t c, CsvRow& row) { row.number(ranks[c]).estimate(summaries[c].score); },
      ties_by_cell(stage, question)};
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
