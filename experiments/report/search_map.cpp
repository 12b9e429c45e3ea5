#include "experiments/report/extent.h"
#include "experiments/report/script.h"
#include "experiments/summary/csv.h"

namespace nashlag {
namespace {

/// A search may have gone much further, and then the map would show little of what matters.
constexpr double kWidestFactor = 1e4;

/// One axis of every panel.
struct PanelAxes {
  std::vector<std::string> labels;
  std::vector<double> logs, lows, highs;

  /// Returns the values, with those that lie too far from the chosen one moved to the rim.
  std::vector<double> add(const PlotAxis& axis, const std::vector<TriedPoint>& points,
                          double TriedPoint::*part) {
    const double chosen = *std::ranges::find(points, true, &TriedPoint::chosen).*part;
    AxisExtent extent(axis.log);
    std::vector<double> values;
    values.reserve(points.size());
    for (const TriedPoint& point : points)
      values.push_back(extent.admit(
          axis.log ? std::clamp(point.*part, chosen / kWidestFactor, chosen * kWidestFactor) : point.*part));
    labels.push_back(axis.label);
    logs.push_back(axis.log ? 1 : 0);
    lows.push_back(extent.range(0.07).first);
    highs.push_back(extent.range(0.07).second);
    return values;
  }

  void write(const std::string& axis, Script& script) const {
    script.texts(axis + "_label", labels, 28)
        .numbers(axis + "_log", logs)
        .numbers(axis + "_low", lows)
        .numbers(axis + "_high", highs);
  }
};

}  // namespace

Figure figure_of(const SearchPlot& plot) {
  std::string data = "panel,x,y,factor,chosen\n";
  std::vector<std::string> titles;
  std::vector<std::size_t> first_row = {0};
  PanelAxes x;
  PanelAxes y;
  for (const SearchPanel& panel : plot.panels) {
    titles.push_back(panel.title);
    std::vector<TriedPoint> points = panel.points;
    // The best are drawn last, on top.
    std::ranges::stable_sort(points, {},
                             [](const TriedPoint& point) { return -std::fmin(point.factor, HUGE_VAL); });
    const std::vector<double> xs = x.add(panel.x, points, &TriedPoint::x);
    const std::vector<double> ys = y.add(panel.y, points, &TriedPoint::y);
    for (std::size_t i = 0; i < points.size(); ++i) {
      CsvRow row(data);
      row.count(titles.size());
      for (const double value : {xs[i], ys[i], points[i].factor})
        std::isfinite(value) ? row.number(value) : row.text("NaN");
      row.count(points[i].chosen ? 1 : 0);
    }
    first_row.push_back(first_row.back() + points.size());
  }
  Script script(plot.name);
  const std::size_t columns = script.panel_columns(titles.size());
  script.number("columns", static_cast<double>(columns)).counts("first_row", first_row);
  script.texts("panel", titles, script.title_room(columns) * 5 / 6).label("value_label", plot.value_label, 30);
  x.write("x", script);
  y.write("y", script);
  return script.finish("search.style.gp", plot.caption, {}, std::move(data));
}

}  // namespace nashlag
