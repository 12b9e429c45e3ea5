// How a study wants one of its figures to look.
#pragma once

#include <cmath>
#include <optional>

#include "nashlag/input.h"

namespace nashlag {

/// What is not given is chosen to suit the values.
struct AxisStyle {
  double low = NAN;
  double high = NAN;
  std::optional<bool> log = {};
};

struct FigureStyle {
  // In inches, inches and points. 0 where the plot scripts decide.
  double width = 0;
  double height = 0;
  double font_size = 0;
  AxisStyle x = {};
  AxisStyle y = {};  ///< In a heat map, the scale is that of the colours.
  std::vector<double> slopes = {};
  bool note = true;
  /// Whether the figure's labels are TeX. Those that we add to them are then escaped already.
  bool tex = false;
};

/// Appends the keys that the next reads. A heat map has no numbers on its axes.
std::vector<std::string> style_keys(std::vector<std::string> more, bool is_heat_map);
FigureStyle read_figure_style(const Input& figure);

}  // namespace nashlag
