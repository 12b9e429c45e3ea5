#include <fmt/format.h>

#include <algorithm>

#include "experiments/common/wording.h"
#include "experiments/report/selection.h"
#include "experiments/report/study_figures.h"

namespace nashlag {
namespace {

void add_panels(BandsPlot& plot, const ShownCells& selection, const std::string& prefix,
                const std::function<Curve(const TitledCell&)>& curve_of) {
  plot.grid_points = selection.grid_points;
  for (const CellPanel& panel : selection.panels) {
    const char* comma = prefix.empty() || panel.title.empty() ? "" : ", ";
    std::vector<Curve>& curves = plot.panels.emplace_back(CurvePanel{prefix + comma + panel.title, {}}).curves;
    for (const TitledCell& cell : panel.cells) curves.push_back(curve_of(cell));
  }
}

void add_reach_figures(const Results& results, const ShownCells& selection, std::vector<Figure>& figures) {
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

/// The distance comes first, unless the Nash gap ranks, and then those that the study has added. That of the
/// unperturbed point would look much like the first.
std::vector<std::size_t> drawn_measures(const Plan& plan) {
  std::vector<std::size_t> drawn;
  for (std::size_t m = 0; m < plan.measures.size(); ++m) {
    if (plan.measures[m].name != kBaseDistance) drawn.push_back(m);
  }
  std::ranges::stable_sort(drawn, {}, [&](std::size_t m) {
    const std::string& name = plan.measures[m].name;
    if (name == kNashGap && wants_gap_ranking(plan)) return 0;
    return name == kDistance ? 1 : is_added(plan.measures[m]) ? 2 : name == kAverageDistance ? 3 : 4;
  });
  return drawn;
}

}  // namespace

std::vector<Figure> curve_figures(const Stage& stage) {
  const Results& results = stage.results;
  const std::vector<CellSummary>& summaries = stage.summary.cells;
  const ShownCells selection = select_cells(results.plan, summaries);
  std::vector<Figure> figures;
  for (const std::size_t m : drawn_measures(results.plan)) {
    const MeasureType& measure = results.plan.measures[m];
    const std::size_t seeds = results.plan.seeds_with_curve(measure);
    const auto measured = [&](const CellSummary& summary) { return summary.measures[m].spread.count > 0; };
    if (seeds == 0 || std::none_of(summaries.begin(), summaries.end(), measured)) continue;
    BandsPlot plot{(measure.is_own() ? "measure-" : "") + measure.name,
                   fmt::format("The {}{}: median and 10-90% band over {}.{}",
                               measure.is_own() ? "measure " : "", measure.label,
                               counted(seeds, results.plan.fresh ? "fresh seed" : "seed"), selection.remark),
                   {"iteration"},
                   {measure.label}};
    add_panels(plot, selection, "", [&](const TitledCell& shown) {
      return metric_curve(results, shown.cell, measure.name, shown.title);
    });
    choose_scale(plot, measure);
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
