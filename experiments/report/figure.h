// A figure as files: NAME.csv holds its numbers, and NAME.gp its words, for one of the scripts in plots/.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "experiments/plan/figure_style.h"
#include "experiments/summary/statistics.h"

namespace nashlag {

struct Figure {
  std::string name;  ///< For files, so never a user's text.
  std::string caption;
  std::string data;
  std::string script;
  double font_size = 0;  ///< As in `FigureStyle`.
};

/// The characters that fit on a line under a figure.
inline constexpr std::size_t kFootnoteWidth = 108;

struct PlotAxis {
  std::string label;
  bool log = true;
};

struct CurvePoint {
  double x;
  Estimate y;
};

struct Curve {
  std::string title;  ///< Curves of one title look alike in all panels.
  std::vector<CurvePoint> points;
  std::size_t missing_runs = 0;
};

struct CurvePanel {
  std::string title;
  std::vector<Curve> curves;
};

struct BandsPlot {
  std::string name;
  std::string caption;
  PlotAxis x;
  PlotAxis y;
  std::vector<CurvePanel> panels = {};
  /// Marks are points with bars, over whole numbers. A path ends in a dot.
  enum class Look { kLines, kPoints, kShares, kMarks, kPaths } look = Look::kLines;
  std::vector<std::string> grid_points = {};  ///< Lines under the figure.
  std::string reference = {};  ///< With marks or paths, the title of the curve that is drawn as rings.
  std::size_t columns = 0;     ///< Of panels; 0 to have it chosen.
  std::vector<std::string> x_names = {};  ///< With marks, these may replace the numbers 0, 1, ... on the axis.
  FigureStyle style = {};
};

/// The title of the reference curve. The space keeps it apart from a method with that label.
inline constexpr const char* kRings = " equilibrium";

/// Puts the marks of several curves side by side around a whole number.
inline double shift_of_mark(std::size_t curve, std::size_t curves) {
  return 0.5 * ((static_cast<double>(curve) + 0.5) / static_cast<double>(curves) - 0.5);
}

/// So many names fit along the whole width of a figure.
inline constexpr std::size_t kMostNamesOnAxis = 48;

struct Tile {
  std::size_t column;
  std::size_t row;
  double value;  ///< NaN draws a cross.
  bool outlined = false;
  std::size_t missing_runs = 0;
};

struct HeatPanel {
  std::string title;
  std::vector<Tile> tiles;
};

struct HeatAxis {
  std::string label;
  std::vector<std::string> ticks;
};

struct HeatPlot {
  std::string name;
  std::string caption;
  HeatAxis x;
  HeatAxis y;
  std::string value_label;
  std::vector<HeatPanel> panels = {};
  std::size_t columns = 0;  ///< Of panels; 0 to have it chosen.
  std::vector<std::string> grid_points = {};
  bool log = true;
  FigureStyle style = {};
};

struct TriedPoint {
  double x;
  double y;
  double factor;  ///< By which it is worse than the chosen point. NaN draws a cross.
  bool chosen;
};

struct SearchPanel {
  std::string title;
  PlotAxis x;
  PlotAxis y;
  std::vector<TriedPoint> points = {};
};

struct SearchPlot {
  std::string name;
  std::string caption;
  std::string value_label;
  std::vector<SearchPanel> panels = {};
};

struct MapPanel {
  std::string title;
  std::vector<double> flows;      ///< By link. They set the widths.
  std::vector<double> surpluses;  ///< Over the equilibrium's. They set the colours.
};

struct MapPlot {
  std::string name;
  std::string caption;
  std::span<const double> places;  ///< As in `Roads`.
  std::vector<MapPanel> panels = {};
  std::vector<std::string> grid_points = {};
};

struct Bar {
  std::string title;
  double value;
};

/// Appends the name if it is new.
inline std::size_t position_in(std::vector<std::string>& names, const std::string& name) {
  const std::size_t at = std::find(names.begin(), names.end(), name) - names.begin();
  if (at == names.size()) names.push_back(name);
  return at;
}

/// To the curve of that title, which is begun if need be.
inline Curve& add_point(std::vector<Curve>& curves, const std::string& title, const CurvePoint& point) {
  const auto at =
      std::find_if(curves.begin(), curves.end(), [&](const Curve& curve) { return curve.title == title; });
  Curve& curve = at != curves.end() ? *at : curves.emplace_back(Curve{title, {}});
  curve.points.push_back(point);
  return curve;
}

inline bool wants_log_axis(double low, double high) { return low > 0 && high >= 30 * low; }

// Values that a logarithmic scale cannot show, and runs that are missing, are counted under the figure.
Figure figure_of(const BandsPlot& plot);
Figure figure_of(const HeatPlot& plot);
Figure figure_of(const MapPlot& plot);
Figure figure_of(const SearchPlot& plot);
Figure bar_figure(const std::string& name, const std::string& value_label, const std::vector<Bar>& bars);

}  // namespace nashlag
