#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "experiments/common/wording.h"
#include "experiments/report/script.h"
#include "experiments/summary/csv.h"

namespace nashlag {
namespace {

/// An outlined tile gets a line on each side whose neighbour is not.
void write_tiles(const HeatPanel& panel, std::size_t number, std::string& data) {
  std::set<std::pair<std::size_t, std::size_t>> region;
  for (const Tile& tile : panel.tiles) {
    if (tile.outlined) region.emplace(tile.column, tile.row);
  }
  for (const Tile& tile : panel.tiles) {
    const auto edge = [&](int across, int up) {
      return tile.outlined && !region.contains({tile.column + across, tile.row + up}) ? 1 : 0;
    };
    CsvRow row(data);
    row.count(number).count(tile.column + 1).count(tile.row + 1).number(tile.value).count(tile.missing_runs);
    row.count(edge(-1, 0)).count(edge(1, 0)).count(edge(0, -1)).count(edge(0, 1));
  }
}

}  // namespace

Figure figure_of(const HeatPlot& plot) {
  std::vector<std::string> panels;
  std::string data = "panel,column,row,value,missing_runs,edge_left,edge_right,edge_below,edge_above\n";
  double low = std::numeric_limits<double>::infinity();
  double high = 0;
  std::vector<std::size_t> first_row = {0};
  std::size_t zeros = 0;
  std::size_t missing = 0;
  for (const HeatPanel& panel : plot.panels) {
    panels.push_back(panel.title);
    write_tiles(panel, panels.size(), data);
    first_row.push_back(first_row.back() + panel.tiles.size());
    for (const Tile& tile : panel.tiles) {
      missing += tile.missing_runs;
      zeros += tile.value <= 0 ? 1 : 0;
      if (!(tile.value > 0) || std::isinf(tile.value)) continue;
      low = std::min(low, tile.value);
      high = std::max(high, tile.value);
    }
  }
  if (high == 0) low = high = 1;
  const double widen = std::max(1.0, std::sqrt(2 * low / high));
  std::vector<std::string> notes;
  if (zeros > 0)
    notes.push_back(
        fmt::format("Circles: {} of zero or less, off the logarithmic scale.", counted(zeros, "value")));
  if (missing > 0)
    notes.push_back(fmt::format("Crosses: cells with failed or invalid runs, {} in all.", missing));

  const std::size_t columns = plot.columns > 0 ? plot.columns : panel_columns(panels.size());
  Script script(plot.name);
  script.text("x_label", plot.x.label).text("y_label", plot.y.label).text("value_label", plot.value_label);
  script.number("value_low", low / widen)
      .number("value_high", high * widen)
      .number("columns", static_cast<double>(columns));
  script.counts("first_row", first_row);
  script.texts("panel", panels, title_room(columns) * 5 / 6)
      .texts("x_tick", plot.x.ticks)
      .texts("y_tick", plot.y.ticks);
  return script.footnotes(plot.grid_points).finish("heatmap.gp", plot.caption, notes, std::move(data));
}

}  // namespace nashlag
