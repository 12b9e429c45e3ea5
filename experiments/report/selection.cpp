#include "experiments/report/selection.h"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/plan/names.h"
#include "experiments/report/study_figures.h"

namespace nashlag {
namespace {

/// Equal labels must not merge into one legend entry.
void number_repeats(std::vector<TitledCell>& cells) {
  const std::vector<TitledCell> plain = cells;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto same = [&](const TitledCell& other) { return other.title == plain[i].title; };
    if (std::count_if(plain.begin(), plain.end(), same) > 1) cells[i].title += fmt::format(" ({})", i + 1);
  }
}

/// With one method, the curves of a panel are its delays, or else the points of "vary".
ShownCells panel_per_game(const Plan& plan, const VaryingFields& names) {
  const bool one_delay = plan.factors[kDelay].size() * plan.factors[kObservation].size() == 1;
  ShownCells selection;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    const Cell& cell = plan.cells[c];
    const Level& game = plan.level(cell, kGame);
    const std::string point = one_delay ? names.values(kGame, game) : "";
    const std::string title =
        plan.level(cell, kMethod).label + " on " + (one_delay ? game.label : names.title(kGame, game));
    if (selection.panels.empty() || selection.panels.back().title != title)
      selection.panels.push_back({title, {}});
    const std::string observation = names.title(kObservation, plan.level(cell, kObservation));
    const std::string delay =
        names.title(kDelay, plan.level(cell, kDelay)) + (observation.empty() ? "" : ", ") + observation;
    selection.panels.back().cells.push_back({point.empty() ? delay : point, c});
  }
  return selection;
}

ShownCells panel_per_setting(const Plan& plan, const VaryingFields& names,
                             const std::vector<CellSummary>& summaries, bool only_best) {
  ShownCells selection;
  const std::vector<CellList> best = best_cells(plan, standings_of(summaries));
  for (const std::vector<CellList>& grids : grids_by_setting(plan)) {
    CellList cells = only_best ? best[selection.panels.size()] : CellList();
    for (std::size_t g = 0; g < grids.size() && !only_best; ++g)
      cells.insert(cells.end(), grids[g].begin(), grids[g].end());
    CellPanel& panel = selection.panels.emplace_back(CellPanel{names.setting(plan.cells[cells[0]]), {}});
    for (const std::size_t cell : cells) {
      const Level& method = plan.level(plan.cells[cell], kMethod);
      panel.cells.push_back({only_best ? names.method_name(method) : names.title(kMethod, method), cell});
    }
  }
  return selection;
}

}  // namespace

ShownCells select_cells(const Plan& plan, const std::vector<CellSummary>& summaries) {
  const VaryingFields names(plan);
  const std::vector<Level>& methods = plan.factors[kMethod];
  const bool only_best = plan.fresh || methods.size() > kMaxCurves;
  ShownCells selection =
      methods.size() == 1 ? panel_per_game(plan, names) : panel_per_setting(plan, names, summaries, only_best);
  bool thinned = thin_evenly(selection.panels, kMaxPanels);
  CellList shown;
  for (CellPanel& panel : selection.panels) {
    thinned = thin_evenly(panel.cells, kMaxCurves) || thinned;
    number_repeats(panel.cells);
    for (const TitledCell& curve : panel.cells) shown.push_back(curve.cell);
  }
  if (only_best) selection.grid_points = grid_points_of(plan, shown);
  if (!selection.grid_points.empty())
    selection.remark = " Each method is at its best values in that panel, which the figure names.";
  if (thinned)
    selection.remark += fmt::format(" This is an even sample of the study; {}curves.csv holds every cell.",
                                    plan.fresh ? "tuned_" : "");
  return selection;
}

}  // namespace nashlag
