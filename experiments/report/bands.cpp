#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>

#include "core/input/characters.h"
#include "experiments/common/tex.h"
#include "experiments/common/wording.h"
#include "experiments/report/extent.h"
#include "experiments/report/script.h"
#include "experiments/summary/csv.h"

namespace nashlag {
namespace {

void write_axis(const AxisExtent& extent, const std::string& axis, double margin, Script& script) {
  const auto [low, high] = extent.range(margin);
  script.number(axis + "_log", extent.is_log() ? 1 : 0).number(axis + "_low", low).number(axis + "_high", high);
}

/// A power of x, just above the curve whose own slope is nearest, over the second half of that curve. It has no
/// points if no curve is positive there.
Curve slope_line(double slope, std::span<const Curve> curves, const AxisExtent& x) {
  constexpr double kLift = 2;
  constexpr int kPoints = 16;
  Curve line{fmt::format("slope {}{}", slope < 0 ? "−" : "", std::abs(slope)), {}};
  double nearest = HUGE_VAL;
  for (const Curve& curve : curves) {
    std::vector<CurvePoint> points = curve.points;
    std::erase_if(points, [&](const CurvePoint& at) {
      return !(at.x > 0 && at.y.value > 0 && std::isfinite(at.y.value)) || x.is_cut_off(at.x);
    });
    if (points.size() < 2) continue;
    const CurvePoint& from = points[(points.size() - 1) / 2];
    const CurvePoint& to = points.back();
    const double gap = std::abs(std::log(to.y.value / from.y.value) / std::log(to.x / from.x) - slope);
    if (!(gap < nearest)) continue;
    nearest = gap;
    const double height = kLift * std::max(to.y.value, from.y.value * std::pow(to.x / from.x, slope));
    line.points.clear();
    for (int i = kPoints; i >= 0; --i) {
      const double share = std::pow(from.x / to.x, static_cast<double>(i) / kPoints);
      line.points.push_back({to.x * share, {height * std::pow(share, slope)}});
    }
  }
  return line;
}

/// The rows of the data file, and where gnuplot finds each curve's block of them.
struct Blocks {
  std::string data = "panel,curve,x,y,low,high\n";
  std::vector<std::size_t> first_block = {1};  ///< By panel.
  std::vector<std::size_t> first_row = {0};
  std::vector<std::size_t> styles = {};

  void add(const Curve& curve, std::size_t style, AxisExtent& x, AxisExtent& y) {
    for (const CurvePoint& point : curve.points) {
      CsvRow row(data);
      row.count(first_block.size()).count(style);
      const auto admit = [&](double value) { return y.admit(value, !x.is_cut_off(point.x)); };
      for (const double value :
           {x.admit(point.x), admit(point.y.value), admit(point.y.low), admit(point.y.high)})
        std::isnan(value) ? row.text("NaN") : row.number(value);
    }
    if (curve.points.empty()) return;
    first_row.push_back(first_row.back() + curve.points.size());
    styles.push_back(style);
  }
};

/// They stand upright on one line, so a long one loses its middle.
std::vector<std::string> shortened(std::vector<std::string> names) {
  constexpr std::size_t kMostCharacters = 28;
  for (std::string& name : names) {
    if (characters_in(name) <= kMostCharacters) continue;
    std::vector<std::string_view> characters;
    for (std::string_view rest = name; !rest.empty(); rest.remove_prefix(characters.back().size()))
      characters.push_back(first_character(rest));
    const std::span all(characters);
    name = fmt::format("{}…{}", fmt::join(all.first(kMostCharacters / 2), ""),
                       fmt::join(all.last(kMostCharacters / 2 - 1), ""));
  }
  return names;
}

}  // namespace

Figure figure_of(const BandsPlot& plot) {
  AxisExtent x(plot.x.log, plot.style.x);
  AxisExtent y(plot.y.log, plot.style.y);
  std::vector<std::string> panels;
  std::vector<std::string> titles;
  std::size_t missing = 0;
  for (const CurvePanel& panel : plot.panels) {
    panels.push_back(panel.title);
    for (const Curve& curve : panel.curves) {
      position_in(titles, curve.title);
      missing += curve.missing_runs;
    }
  }
  const std::size_t first_slope = titles.size() + 1;
  Blocks blocks;
  for (const CurvePanel& panel : plot.panels) {
    for (const Curve& curve : panel.curves) blocks.add(curve, position_in(titles, curve.title) + 1, x, y);
    for (const double slope : plot.style.slopes) {
      const Curve line = slope_line(slope, panel.curves, x);
      blocks.add(line, position_in(titles, plot.style.tex ? tex_text(line.title) : line.title) + 1, x, y);
    }
    blocks.first_block.push_back(blocks.first_row.size());
  }
  blocks.styles.push_back(0);  // An array cannot be empty.
  std::vector<std::string> notes;
  if (x.hidden() + y.hidden() > 0) {
    notes.push_back(fmt::format("Not drawn: {} of zero or less, which a logarithmic axis cannot show.",
                                counted(x.hidden() + y.hidden(), "value")));
  }
  if (missing > 0) notes.push_back(fmt::format("Left out: {}, failed or invalid.", counted(missing, "run")));

  Script script(plot.name, plot.style);
  const std::size_t columns = plot.columns > 0 ? plot.columns : script.panel_columns(panels.size());
  script.keyword(
      "look", std::array{"lines", "points", "shares", "marks", "paths"}[static_cast<std::size_t>(plot.look)]);
  script.axis_labels(plot.x.label, plot.y.label).number("columns", static_cast<double>(columns));
  script.number("first_slope", static_cast<double>(first_slope));
  write_axis(x, "x", plot.look == BandsPlot::Look::kPoints || plot.look == BandsPlot::Look::kPaths ? 0.05 : 0,
             script);
  if (plot.look == BandsPlot::Look::kShares) {
    for (const double share : {y.is_log() ? 1.0 : 0.0, 1.0}) y.admit(share);
  }
  if (plot.look >= BandsPlot::Look::kMarks)
    script.number("reference", static_cast<double>(std::find(titles.begin(), titles.end(), plot.reference) -
                                                   titles.begin() + 1));
  if (!plot.x_names.empty()) script.texts("x_name", shortened(plot.x_names));
  write_axis(y, "y", 0.04, script);
  script.counts("first_block", blocks.first_block)
      .counts("first_row", blocks.first_row)
      .counts("style", blocks.styles);
  script.texts("panel", panels, script.title_room(columns)).texts("curve", titles, script.room(16));
  return script.footnotes(plot.grid_points).finish("bands.gp", plot.caption, notes, std::move(blocks.data));
}

}  // namespace nashlag
