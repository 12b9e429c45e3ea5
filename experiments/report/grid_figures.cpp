#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "experiments/plan/names.h"
#include "experiments/report/study_figures.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxGridFigures = 8;

/// The cells of one method entry whose first two varying keys are the same.
struct GridView {
  std::vector<std::string> axes;
  std::vector<std::size_t> cells;
  Measure measure;  ///< The one that ranks, if it can be drawn.
};

std::vector<std::string> axes_of(const Plan& plan, const VaryingFields& names, const Cell& cell) {
  std::vector<std::string> axes;
  for (const Factor factor : {kMethod, kGame, kDelay, kObservation}) {
    const Level& level = plan.level(cell, factor);
    for (const std::size_t f : names.of(factor, level)) {
      if (axes.size() < 2) axes.push_back(level.fields[f].name);
    }
  }
  return axes;
}

std::vector<GridView> grid_views(const Plan& plan, const VaryingFields& names, const Summary& summary) {
  std::map<std::pair<std::size_t, std::vector<std::string>>, std::vector<std::size_t>> groups;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    std::vector<std::string> axes = axes_of(plan, names, plan.cells[c]);
    if (!axes.empty()) groups[{plan.level(plan.cells[c], kMethod).entry, std::move(axes)}].push_back(c);
  }
  std::vector<GridView> views;
  views.reserve(groups.size());
  for (auto& [key, cells] : groups) {
    Measure measure = summary.measure;
    const auto has_score = [&](std::size_t c) { return !std::isnan(summary.cells[c].score.value); };
    const auto has_distance = [&](std::size_t c) { return summary.cells[c].ranked_by() == kDistance; };
    if (std::none_of(cells.begin(), cells.end(), has_score))
      measure = std::any_of(cells.begin(), cells.end(), has_distance)
                    ? Measure()
                    : Measure{"residual", Measure::kFinal, "residual"};

    views.push_back({key.second, std::move(cells), measure});
  }
  return views;
}

/// In rising order.
std::vector<double> values_on(const Plan& plan, const GridView& view, std::size_t axis) {
  std::set<double> values;
  for (const std::size_t c : view.cells) values.insert(plan.number(plan.cells[c], view.axes[axis]));
  return {values.begin(), values.end()};
}

HeatAxis heat_axis(const Plan& plan, const GridView& view, std::size_t axis, bool& cut) {
  std::vector<double> values = values_on(plan, view, axis);
  cut = thin_evenly(values, kMaxTicks) || cut;
  HeatAxis shown{view.axes[axis], {}};
  for (const double value : values) shown.ticks.push_back(fmt::to_string(value));
  return shown;
}

/// Splits a view by whatever else varies in it. `cut` is set if there are more than `most` parts.
std::vector<std::pair<std::string, std::vector<std::size_t>>> parts_of(const Plan& plan,
                                                                       const VaryingFields& names,
                                                                       const GridView& view, std::size_t most,
                                                                       bool& cut) {
  std::vector<std::pair<std::string, std::vector<std::size_t>>> parts;
  std::map<std::tuple<std::size_t, std::size_t, std::string>, std::size_t> known;
  for (const std::size_t c : view.cells) {
    const Cell& cell = plan.cells[c];
    const std::string setting = names.setting(cell, view.axes);
    const std::string title =
        names.title(kMethod, plan.level(cell, kMethod), view.axes) + (setting.empty() ? "" : ", ") + setting;
    const std::size_t at =
        known.try_emplace({plan.level(cell, kGame).entry, plan.level(cell, kDelay).entry, title}, known.size())
            .first->second;
    cut = cut || at >= most;
    if (at >= most) continue;
    if (at == parts.size()) parts.push_back({title, {}});
    parts[at].second.push_back(c);
  }
  return parts;
}

std::string described(const GridView& view) {
  return (view.measure.kind == Measure::kFinal ? "final " : "") + view.measure.name;
}

constexpr const char* kCutRemark = " Only a part of the grid is drawn; cells.csv holds every cell.";

Figure heat_figure(const Results& results, const VaryingFields& names, const GridView& view, std::string name) {
  const Plan& plan = results.plan;
  bool cut = false;
  HeatPlot plot{std::move(name),
                fmt::format("The median {}. The outline holds the cells that the method's theorem covers.",
                            described(view)),
                heat_axis(plan, view, 0, cut), heat_axis(plan, view, 1, cut), label_of(view.measure, plan)};
  const auto position = [&](const HeatAxis& axis, std::size_t cell) -> std::size_t {
    return std::find(axis.ticks.begin(), axis.ticks.end(),
                     fmt::to_string(plan.number(plan.cells[cell], axis.label))) -
           axis.ticks.begin();
  };
  for (const auto& [title, cells] : parts_of(plan, names, view, kMaxPanels, cut)) {
    HeatPanel panel{title, {}};
    for (const std::size_t c : cells) {
      const std::size_t column = position(plot.x, c);
      const std::size_t row = position(plot.y, c);
      if (column < plot.x.ticks.size() && row < plot.y.ticks.size())
        panel.tiles.push_back(tile_of(results, c, column, row, view.measure));
    }
    if (!panel.tiles.empty()) plot.panels.push_back(std::move(panel));
  }
  if (cut) plot.caption += kCutRemark;
  choose_scale(plot, type_of(view.measure, plan));
  return figure_of(plot);
}

Figure line_figure(const Results& results, const VaryingFields& names, const GridView& view, std::string name) {
  const Plan& plan = results.plan;
  const std::vector<double> values = values_on(plan, view, 0);
  BandsPlot plot{std::move(name),
                 fmt::format("The {} along the grid: median and 10-90% band.", described(view)),
                 {view.axes[0], wants_log_axis(values.front(), values.back())},
                 {label_of(view.measure, plan)},
                 {CurvePanel()},
                 BandsPlot::Look::kPoints};
  if (values.size() > 50) plot.look = BandsPlot::Look::kLines;
  bool cut = false;
  for (const auto& [title, cells] : parts_of(plan, names, view, kMaxCurves, cut)) {
    Curve& curve = plot.panels[0].curves.emplace_back(Curve{title, {}});
    for (const std::size_t c : cells) {
      std::vector<double> measured = values_of(view.measure, results, c);
      const Spread spread = spread_of(measured);
      plot.y.log = plot.y.log && !(spread.median < 0);
      curve.points.push_back(
          {plan.number(plan.cells[c], view.axes[0]), {spread.median, spread.q10, spread.q90}});
      curve.missing_runs += missing_runs(results, c);
    }
    std::sort(curve.points.begin(), curve.points.end(), [](const auto& a, const auto& b) { return a.x < b.x; });
  }
  if (cut) plot.caption += kCutRemark;
  choose_scale(plot, type_of(view.measure, plan));
  return figure_of(plot);
}

}  // namespace

std::vector<Figure> grid_figures(const Stage& stage) {
  const Results& results = stage.results;
  const VaryingFields names(results.plan);
  std::vector<Figure> figures;
  for (const GridView& view : grid_views(results.plan, names, stage.summary)) {
    const std::size_t number = figures.size() + 1;
    if (number > kMaxGridFigures) {
      figures.back().caption += " Further grids are not drawn; cells.csv holds every cell.";
      break;
    }
    if (view.axes.size() == 2) {
      figures.push_back(heat_figure(results, names, view, fmt::format("heatmap-{}", number)));
    } else if (values_on(results.plan, view, 0).size() >= 4) {
      figures.push_back(line_figure(results, names, view, fmt::format("grid-{}", number)));
    }
  }
  return figures;
}

}  // namespace nashlag
