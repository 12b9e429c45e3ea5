#include "experiments/plan/figure_style.h"

#include "core/input/value.h"
#include "experiments/plan/keys.h"

namespace nashlag {
namespace {

constexpr std::size_t kMostSlopes = 4;

AxisStyle read_axis_style(const Input& figure, const std::string& axis) {
  AxisStyle style;
  if (figure.has(axis + "_scale")) style.log = figure[axis + "_scale"].choice({"linear", "log"}) == 1;
  if (!figure.has(axis + "_range")) return style;
  const Input range = figure[axis + "_range"];
  const char* const form =
      "must be [lowest, highest], with the lowest below the highest; null leaves an end to the values";
  if (!range.value().is(Value::Kind::kList) || range.value().items.size() != 2) range.reject(form);
  const auto end = [](const Input& item) {
    return item.value().is(Value::Kind::kNull) ? NAN : item.number({-1e300, 1e300});
  };
  style.low = end(range.items()[0]);
  style.high = end(range.items()[1]);
  if (style.low >= style.high) range.reject(form);
  if (style.low <= 0 || style.high <= 0) {
    if (style.log == true) range.reject("must lie above 0, since the axis is logarithmic");
    style.log = false;
  }
  return style;
}

}  // namespace

std::vector<std::string> style_keys(std::vector<std::string> more, bool is_heat_map) {
  more.insert(more.end(), {"width", "height", "font_size", "y_scale", "note", "tex"});
  if (!is_heat_map) more.insert(more.end(), {"x_range", "y_range", "x_scale", "slopes"});
  return more;
}

FigureStyle read_figure_style(const Input& figure) {
  FigureStyle style{figure.number_or("width", 0, {2, 30}), figure.number_or("height", 0, {1, 30}),
                    figure.number_or("font_size", 0, {4, 30}), read_axis_style(figure, "x"),
                    read_axis_style(figure, "y")};
  // The margins grow with the font, and would leave no room for a panel.
  if (style.font_size > 4.5 * (style.width > 0 ? style.width : 7))
    figure["font_size"].reject("must be at most 4.5 points for each inch of the figure's width");
  if (figure.has("slopes")) {
    for (const Input& slope : one_or_more(figure["slopes"])) style.slopes.push_back(slope.number({-20, 20}));
    if (style.slopes.size() > kMostSlopes) figure["slopes"].reject("must hold at most 4 slopes");
  }
  style.note = !figure.has("note") || figure["note"].flag();
  style.tex = figure.has("tex") && figure["tex"].flag();
  return style;
}

}  // namespace nashlag
