#include <cmath>

#include "core/math/interval.h"
#include "experiments/report/figure.h"
#include "experiments/report/script.h"
#include "experiments/summary/csv.h"

namespace nashlag {

Figure figure_of(const MapPlot& plot) {
  std::array<Interval, 2> sides = {{{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}}};
  for (std::size_t at = 0; at < plot.places.size(); ++at) {
    Interval& side = sides[at % 2];
    side = {std::min(side.low, plot.places[at]), std::max(side.high, plot.places[at])};
  }
  const double longer = std::max(sides[0].width(), sides[1].width());
  const double unit = longer > 0 ? longer : 1;
  const std::size_t links = plot.places.size() / 4;

  std::vector<std::string> titles;
  std::string data = "panel,x_from,y_from,x_to,y_to,flow,surplus\n";
  double largest_flow = 0;
  double largest_surplus = 0;
  for (const MapPanel& panel : plot.panels) {
    titles.push_back(panel.title);
    for (std::size_t l = 0; l < links; ++l) {
      CsvRow row(data);
      row.count(titles.size());
      for (std::size_t at = 0; at < 4; ++at)
        row.number((plot.places[4 * l + at] - sides[at % 2].middle()) / unit);
      row.number(panel.flows[l]).number(panel.surpluses[l]);
      largest_flow = std::max(largest_flow, panel.flows[l]);
      largest_surplus = std::max(largest_surplus, std::abs(panel.surpluses[l]));
    }
  }
  Script script(plot.name);
  const std::size_t columns = script.panel_columns(titles.size());
  script.number("columns", static_cast<double>(columns)).number("links", static_cast<double>(links));
  script.number("map_width", sides[0].width() / unit).number("map_height", sides[1].width() / unit);
  script.number("flow_high", largest_flow)
      .number("surplus_high", std::max(largest_surplus, 1e-9 * largest_flow));
  script.texts("panel", titles, script.title_room(columns) * 5 / 6);
  return script.footnotes(plot.grid_points).finish("map.style.gp", plot.caption, {}, std::move(data));
}

}  // namespace nashlag
