#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "experiments/report/study_figures.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxGridFigures = 8;
constexpr std::size_t kMaxTicks = 400;

/// The cells of one method entry whose first two varying keys are the same.
struct GridView {
  std::vector<std::string> axes;
  std::vector<std::size_t> cells;
};

std::vector<std::string> axes_of(const Plan& plan, const VaryingFields& names, const Cell& cell) {
  std::vector<std::string> axes;
  for (const Factor factor : {kMethod, kDelay, kObservation}) {
    const Level& level = plan.level(cell, factor);
    for (const std::size_t f : names.of(factor, level)) {
      if (axes.size() < 2) axes.push_back(level.fields[f].name);
    }
  }
  return axes;
}

std::vector<GridView> grid_views(const Plan& plan, const VaryingFields& names) {
  std::map<std::pair<std::size_t, std::vector<std::string>>, std::vector<std::size_t>> groups;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    std::vector<std::string> axes = axes_of(plan, names, plan.cells[c]);
    if (!axes.empty()) groups[{plan.level(plan.cells[c], kMethod).entry, std::move(axes)}].push_back(c);
  }
  std::vector<GridView> views;
  views.reserve(groups.size());
  for (auto& [key, cells] : groups) views.push_back({key.second, std::move(cells)});
  return views;
}

/// The position of each value on an axis, in rising order.
std::map<double, std::size_t> positions_on(const Plan& plan, const GridView& view, std::size_t axis) {
  std::map<double, std::size_t> positions;
  for (const std::size_t c : view.cells) positions[plan.number(plan.cells[c], view.axes[axis])];
  std::size_t next = 0;
  for (auto& [value, position] : positions) position = next++;
  return positions;
}

HeatAxis heat_axis(const std::string& label, const std::map<double, std::size_t>& positions) {
  HeatAxis axis{label, {}};
  for (const auto& [value, position] : positions) axis.ticks.push_back(fmt::to_string(value));
  return axis;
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
    const std::string setting = setting_title(plan, names, cell, view.axes);
    const std::string title =
        names.title(kMethod, plan.level(cell, kMethod), view.axes) + (setting.empty() ? "" : ", ") + setting;
    const std::size_t at =
        known.try_emplace({cell.levels[kGame], plan.level(cell, kDelay).entry, title}, known.size())
            .first->second;
    cut = cut || at >= most;
    if (at >= most) continue;
    if (at == parts.size()) parts.push_back({title, {}});
    parts[at].second.push_back(c);
  }
  return parts;
}

constexpr const char* kCutRemark = " Only the first part of the grid is drawn; cells.csv holds every cell.";

Figure heat_figure(const Results& results, const VaryingFields& names, const GridView& view, std::string name) {
  const Plan& plan = results.plan;
  std::map<double, std::size_t> columns = positions_on(plan, view, 0);
  std::map<double, std::size_t> rows = positions_on(plan, view, 1);
  const auto too_far = [](const auto& tick) { return tick.second >= kMaxTicks; };
  bool cut = std::erase_if(columns, too_far) + std::erase_if(rows, too_far) > 0;
  HeatPlot plot{std::move(name),
                "The median final distance. The outline holds the cells that the method's theorem covers.",
                heat_axis(view.axes[0], columns), heat_axis(view.axes[1], rows), "relative distance"};
  for (const auto& [title, cells] : parts_of(plan, names, view, kMaxPanels, cut)) {
    std::vector<Tile>& tiles = plot.panels.emplace_back(HeatPanel{title, {}}).tiles;
    for (const std::size_t c : cells) {
      const auto column = columns.find(plan.number(plan.cells[c], view.axes[0]));
      const auto row = rows.find(plan.number(plan.cells[c], view.axes[1]));
      if (column != columns.end() && row != rows.end())
        tiles.push_back(distance_tile(results, c, column->second, row->second));
    }
  }
  if (cut) plot.caption += kCutRemark;
  return figure_of(plot);
}

Figure line_figure(const Results& results, const std::vector<CellSummary>& summaries,
                   const VaryingFields& names, const GridView& view, std::string name) {
  const Plan& plan = results.plan;
  const std::map<double, std::size_t> values = positions_on(plan, view, 0);
  const bool wide = values.begin()->first > 0 && values.rbegin()->first >= 30 * values.begin()->first;
  BandsPlot plot{std::move(name),      "The final distance along the grid: median and 10-90% band.",
                 {view.axes[0], wide}, {"relative distance"},
                 {CurvePanel()},       BandsPlot::Look::kPoints};
  if (values.size() > 50) plot.look = BandsPlot::Look::kLines;
  bool cut = false;
  for (const auto& [title, cells] : parts_of(plan, names, view, kMaxCurves, cut)) {
    Curve& curve = plot.panels[0].curves.emplace_back(Curve{title, {}});
    for (const std::size_t c : cells) {
      const Spread& spread = summaries[c].spread[kDistance];
      curve.points.push_back(
          {plan.number(plan.cells[c], view.axes[0]), {spread.median, spread.q10, spread.q90}});
      curve.missing_runs += missing_runs(results, c);
    }
    std::sort(curve.points.begin(), curve.points.end(), [](const auto& a, const auto& b) { return a.x < b.x; });
  }
  if (cut) plot.caption += kCutRemark;
  return figure_of(plot);
}

}  // namespace

std::vector<Figure> grid_figures(const Results& results, const std::vector<CellSummary>& summaries) {
  const VaryingFields names(results.plan);
  std::vector<Figure> figures;
  for (const GridView& view : grid_views(results.plan, names)) {
    const std::size_t number = figures.size() + 1;
    if (number > kMaxGridFigures) {
      figures.back().caption += " Further grids are not drawn; cells.csv holds every cell.";
      break;
    }
    if (view.axes.size() == 2) {
      figures.push_back(heat_figure(results, names, view, fmt::format("heatmap-{}", number)));
    } else if (positions_on(results.plan, view, 0).size() >= 4) {
      figures.push_back(line_figure(results, summaries, names, view, fmt::format("grid-{}", number)));
    }
  }
  return figures;
}

}  // namespace nashlag
