#include "experiments/report/tracking_figure.h"

#include <fmt/format.h>

#include <cmath>

#include "experiments/common/tex.h"
#include "experiments/report/selection.h"
#include "experiments/report/study_figures.h"
#include "experiments/summary/actions.h"

namespace nashlag {
namespace {

std::string name_of_coordinate(const Ending& ending, std::size_t coordinate) {
  const Slice& player =
      *std::ranges::find_if(ending.players(), [&](const Slice& i) { return coordinate < i.last; });
  const GameNames& names = ending.game().names;
  if (!names.empty()) return names.players[player.index] + ": " + names.strategies[coordinate];
  return fmt::format(player.size() > 1 ? fmt::runtime("x[{}][{}]") : fmt::runtime("x[{}]"), player.index,
                     coordinate - player.first);
}

double shown_span(const CurvePanel& panel) {
  const std::vector<CurvePoint>& points = panel.curves[0].points;
  return points.back().x - points.front().x;
}

/// The panels share one axis, which has room for labels of three digits.
std::string rescale_iterations(std::vector<CurvePanel>& panels) {
  const double first = panels[0].curves[0].points.front().x;
  const double span = shown_span(panels[0]);
  const bool alike =
      std::ranges::all_of(panels, [&](const CurvePanel& panel) { return shown_span(panel) == span; });
  const double origin = first > span ? first - 1 : 0;
  const double unit = std::pow(10, std::max(std::floor(std::log10(first + span - origin)) - 2, 0.0));
  for (CurvePanel& panel : panels) {
    const double own_first = panel.curves[0].points.front().x;
    const double own_span = shown_span(panel);
    if (!alike) panel.title += fmt::format(", from k = {}", own_first);
    for (Curve& curve : panel.curves) {
      for (CurvePoint& point : curve.points)
        point.x = alike ? (point.x - origin) / unit : 100 * (point.x - own_first) / own_span;
    }
  }
  if (!alike) return "percent of the way from that k to the end";
  return (origin > 0 ? fmt::format("iterations after {}", origin) : "iteration") +
         (unit > 1 ? fmt::format(", in units of {}", unit) : "");
}

}  // namespace

BandsPlot tracking_plot(const Results& results, const std::vector<TrackPanel>& panels, BandsPlot plot) {
  for (const auto& [method, setting, cell] : panels) {
    const std::size_t run = cell * results.plan.seeds.size();
    if (!has_actions(results, run) || results.runs[run]->learned->track.size() <= 1) continue;
    const std::vector<double> track = results.runs[run]->learned->track;
    Curve played{"played", {}};
    Curve equilibrium{"equilibrium", {}};
    for (std::size_t at = 1; at + 2 < track.size(); at += 3) {
      played.points.push_back({track[at], {track[at + 1]}});
      equilibrium.points.push_back({track[at], {track[at + 2]}});
    }
    const std::string coordinate = name_of_coordinate(Ending(results, run), static_cast<std::size_t>(track[0]));
    plot.panels.push_back({fmt::format("{}{}{}: {}", method, setting.empty() ? "" : ", ", setting,
                                       plot.style.tex ? tex_text(coordinate) : coordinate),
                           {std::move(played), std::move(equilibrium)}});
  }
  const bool thinned = thin_evenly(plot.panels, kMaxPanels);
  const std::string axis = plot.panels.empty() ? "iteration" : rescale_iterations(plot.panels);
  plot.x = {plot.x.label.empty() ? axis : plot.x.label, false};
  plot.y = {plot.y.label.empty() ? "action" : plot.y.label, false};
  if (plot.caption.empty()) {
    plot.caption =
        "The played action beside the moving equilibrium, for the first seed. Each panel shows a coordinate in "
        "which "
        "the equilibrium moves much; x[j] is player j's action. A drift that repeats itself is shown for its "
        "last three cycles at most.";
  }
  if (thinned) plot.caption += " This is a part of the study.";
  return plot;
}

std::optional<Figure> tracking_figure(const Stage& stage) {
  std::vector<TrackPanel> panels;
  for (const CellPanel& panel : select_cells(stage.results.plan, stage.summary.cells).panels) {
    for (const auto& [title, cell] : panel.cells) panels.push_back({title, panel.title, cell});
  }
  const BandsPlot plot = tracking_plot(stage.results, panels, {"tracking", "", {}, {}});
  return plot.panels.empty() ? std::nullopt : std::optional(figure_of(plot));
}

}  // namespace nashlag
