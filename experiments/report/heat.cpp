#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/input/characters.h"
#include "experiments/common/wording.h"
#include "experiments/report/extent.h"
#include "experiments/report/script.h"
#include "experiments/summary/csv.h"

namespace nashlag {
namespace {

/// A longer tick takes several lines, so that the tiles keep their room. Upright ones may be half as long
/// again.
constexpr std::size_t kTickCharacters = 34;

std::size_t longest_tick(const HeatAxis& axis) {
  std::size_t longest = 0;
  for (const std::string& tick : axis.ticks) longest = std::max(longest, characters_in(tick));
  return longest;
}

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
  double high = -low;
  std::vector<std::size_t> first_row = {0};
  std::size_t zeros = 0;
  std::size_t missing = 0;
  for (const HeatPanel& panel : plot.panels) {
    panels.push_back(panel.title);
    write_tiles(panel, panels.size(), data);
    first_row.push_back(first_row.back() + panel.tiles.size());
    for (const Tile& tile : panel.tiles) {
      missing += tile.missing_runs;
      zeros += plot.log && tile.value <= 0 ? 1 : 0;
      if (!std::isfinite(tile.value) || (plot.log && tile.value <= 0)) continue;
      low = std::min(low, drawable(tile.value, plot.log));
      high = std::max(high, drawable(tile.value, plot.log));
    }
  }
  if (low > high) low = high = 1;
  const double widen = plot.log ? std::max(1.0, std::sqrt(2 * low / high)) : 1;
  const double pad = plot.log || high - low > 1e-9 * std::abs(high) ? 0 : 1 + std::abs(high);
  std::vector<std::string> notes;
  if (zeros > 0)
    notes.push_back(
        fmt::format("Circles: {} of zero or less, off the logarithmic scale.", counted(zeros, "value")));
  if (missing > 0)
    notes.push_back(fmt::format("Crosses: cells with failed or invalid runs, {} in all.", missing));

  Script script(plot.name, plot.style);
  const std::size_t tick_room = std::min(kTickCharacters, script.room() / 3);
  const bool one_column =
      std::max(longest_tick(plot.x), longest_tick(plot.y)) > tick_room || script.room() < 70;
  const std::size_t columns = plot.columns > 0 ? plot.columns
                              : one_column     ? 1
                                               : script.panel_columns(panels.size());
  // The colour scale and the ticks of the rows take from the titles' room.
  const std::size_t room = script.room(22 + std::min(longest_tick(plot.y), tick_room)) / columns;
  script.axis_labels(plot.x.label, plot.y.label).label("value_label", plot.value_label, script.upright_room());
  script.number("value_low", low / widen - pad)
      .number("value_high", high * widen + pad)
      .number("columns", static_cast<double>(columns));
  if (!plot.log) script.number("value_log", 0);
  script.counts("first_row", first_row);
  script.texts("panel", panels, room)
      .texts("x_tick", plot.x.ticks, 3 * tick_room / 2)
      .texts("y_tick", plot.y.ticks, tick_room);
  return script.footnotes(plot.grid_points).finish("heatmap.gp", plot.caption, notes, std::move(data));
}

}  // namespace nashlag
