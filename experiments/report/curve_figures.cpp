#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/wording.h"
#include "experiments/plan/names.h"
#include "experiments/report/study_figures.h"

namespace nashlag {
namespace {

struct TitledCell {
  std::string title;
  std::size_t cell;
};

struct CellPanel {
  std::string title;
  std::vector<TitledCell> cells;
};

/// Which cells are drawn, and what a reader must know about the choice.
struct Selection {
  std::vector<CellPanel> panels;
  std::string remark;
  std::vector<std::string> grid_points = {};
};

/// Equal labels must not merge into one legend entry.
void number_repeats(std::vector<TitledCell>& cells) {
  const std::vector<TitledCell> plain = cells;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto same = [&](const TitledCell& other) { return other.title == plain[i].title; };
    if (std::count_if(plain.begin(), plain.end(), same) > 1) cells[i].title += fmt::format(" ({})", i + 1);
  }
}

/// With one method, the curves of a panel are its delays, or else the points of "vary".
Selection panel_per_game(const Plan& plan, const VaryingFields& names) {
  const bool one_delay = plan.factors[kDelay].size() * plan.factors[kObservation].size() == 1;
  Selection selection;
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

Selection panel_per_setting(const Plan& plan, const VaryingFields& names,
                            const std::vector<CellSummary>& summaries, bool only_best) {
  Selection selection;
  const std::vector<CellList> best = best_cells(plan, summaries);
  for (const std::vector<CellList>& grids : grids_by_setting(plan)) {
    CellList cells = only_best ? best[selection.panels.size()] : CellList();
    for (std::size_t g = 0; g < grids.size() && !only_best; ++g)
      cells.insert(cells.end(), grids[g].begin(), grids[g].end());
    CellPanel& panel = selection.panels.emplace_back(CellPanel{names.setting(plan.cells[cells[0]]), {}});
    for (const std::size_t cell : cells) {
      const Level& method = plan.level(plan.cells[cell], kMethod);
      panel.cells.push_back({only_best ? method.label : names.title(kMethod, method), cell});
    }
  }
  return selection;
}

Selection select_cells(const Plan& plan, const std::vector<CellSummary>& summaries) {
  const VaryingFields names(plan);
  const std::vector<Level>& methods = plan.factors[kMethod];
  const bool only_best = plan.fresh || methods.size() > kMaxCurves;
  Selection selection =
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
    selection.remark = " Each method is at the best point of its grid in that panel, which the figure names.";
  if (thinned)
    selection.remark += fmt::format(" This is an even sample of the study; {}curves.csv holds every cell.",
                                    plan.fresh ? "tuned_" : "");
  return selection;
}

void add_panels(BandsPlot& plot, const Selection& selection, const std::string& prefix,
                const std::function<Curve(const TitledCell&)>& curve_of) {
  plot.grid_points = selection.grid_points;
  for (const CellPanel& panel : selection.panels) {
    const char* comma = prefix.empty() || panel.title.empty() ? "" : ", ";
    std::vector<Curve>& curves = plot.panels.emplace_back(CurvePanel{prefix + comma + panel.title, {}}).curves;
    for (const TitledCell& cell : panel.cells) curves.push_back(curve_of(cell));
  }
}

void add_reach_figures(const Results& results, const Selection& selection, std::vector<Figure>& figures) {
  const std::vector<double>& targets = results.plan.targets;
  const std::size_t per_figure = kMaxPanels / selection.panels.size();
  for (std::size_t first = 0; first < targets.size(); first += per_figure) {
    BandsPlot plot{
        .name = first == 0 ? "reach" : fmt::format("reach-{}", first / per_figure + 1),
        .caption = "The share of runs that have come within each target distance." + selection.remark,
        .x = {"iteration"},
        .y = {"share of runs", false},
        .look = BandsPlot::Look::kShares};
    for (std::size_t t = first; t < std::min(targets.size(), first + per_figure); ++t) {
      add_panels(plot, selection, fmt::format("target {}", targets[t]), [&](const TitledCell& shown) {
        return reach_curve(results, shown.cell, targets[t], shown.title);
      });
    }
    figures.push_back(figure_of(plot));
  }
}

}  // namespace

std::vector<Figure> curve_figures(const Stage& stage) {
  const Results& results = stage.results;
  const std::vector<CellSummary>& summaries = stage.summary.cells;
  const Selection selection = select_cells(results.plan, summaries);
  std::vector<Figure> figures;
  for (const Metric metric : {kDistance, kPotentialGap, kResidual, kEstimateNorm}) {
    const auto measured = [&](const CellSummary& summary) { return summary.spread[metric].count > 0; };
    if (std::none_of(summaries.begin(), summaries.end(), measured)) continue;
    BandsPlot plot{std::string(kMetricNames[metric]),
                   fmt::format("The {}: median and 10-90% band over {}.{}", kMetricLabels[metric],
                               counted(results.plan.seeds.size(), results.plan.fresh ? "fresh seed" : "seed"),
                               selection.remark),
                   {"iteration"},
                   {std::string(kMetricLabels[metric])}};
    add_panels(plot, selection, "",
               [&](const TitledCell& shown) { return metric_curve(results, shown.cell, metric, shown.title); });
    figures.push_back(figure_of(plot));
  }
  const auto has_target = [](const CellSummary& summary) {
    return summary.targets[0].reached + summary.targets[0].never > 0;
  };
  if (std::any_of(summaries.begin(), summaries.end(), has_target))
    add_reach_figures(results, selection, figures);
  return figures;
}

}  // namespace nashlag
