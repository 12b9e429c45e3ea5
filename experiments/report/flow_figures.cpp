#include "experiments/report/flow_figures.h"

#include <fmt/format.h>

#include <numeric>

#include "experiments/report/cell_plots.h"
#include "experiments/summary/actions.h"
#include "experiments/summary/statistics.h"

namespace nashlag {
namespace {

constexpr std::size_t kMostMarkedPanels = 4;
constexpr std::size_t kMostMapPanels = 9;

/// Of one cell, by link.
struct CellFlows {
  std::string method, setting;
  std::size_t cell;
  std::vector<Estimate> learned = {};    ///< The median, in its 10-90% band.
  std::vector<double> equilibrium = {};  ///< That of the first seed.
};

void summarise_flows(const Results& results, CellFlows& flows) {
  std::vector<std::vector<double>> by_link;
  for (std::size_t seed = 0; seed < results.plan.action_seeds; ++seed) {
    const std::size_t run = flows.cell * results.plan.seeds.size() + seed;
    if (!has_actions(results, run)) continue;
    const Ending ending(results, run);
    if (by_link.empty()) flows.equilibrium = ending.equilibrium_link_flows();
    const std::vector<double> own = ending.game().roads.link_flows<double>(ending.learned().action);
    by_link.resize(own.size());
    for (std::size_t l = 0; l < own.size(); ++l) by_link[l].push_back(own[l]);
  }
  for (std::vector<double>& seeds : by_link) {
    const Spread spread = spread_of(seeds);
    flows.learned.push_back({spread.median, spread.q10, spread.q90});
  }
}

/// As many as can be named, in the file's order.
std::vector<std::size_t> busiest_links(const CellFlows& flows) {
  std::vector<std::size_t> links(flows.learned.size());
  std::iota(links.begin(), links.end(), 0);
  std::ranges::stable_sort(links, std::greater(), [&](std::size_t l) {
    return std::fmax(flows.equilibrium[l], flows.learned[l].value);
  });
  links.resize(std::min(links.size(), kMostNamesOnAxis));
  std::ranges::sort(links);
  return links;
}

BandsPlot marks_of(const Results& results, std::span<const CellFlows> cells, const Roads& roads) {
  BandsPlot plot{"", "", {"link", false}, {"flow", false}, {}, BandsPlot::Look::kMarks, {}, kRings, 1};
  const std::vector<std::size_t> links = busiest_links(cells[0]);
  const std::vector<std::string> marks = roads.marks_of_parallel_links();
  for (const std::size_t l : links)
    plot.x_names.push_back(fmt::format("{}>{}{}", roads.from[l], roads.to[l], marks[l]));
  while (!cells.empty()) {
    const auto count =
        static_cast<std::size_t>(std::ranges::count(cells, cells[0].setting, &CellFlows::setting));
    CurvePanel& panel = plot.panels.emplace_back(CurvePanel{cells[0].setting, {}});
    Curve rings{kRings, {}};
    for (std::size_t c = 0; c < count; ++c) {
      Curve& curve =
          panel.curves.emplace_back(Curve{cells[c].method, {}, missing_runs(results, cells[c].cell)});
      const bool is_new = c == 0 || cells[c].equilibrium != cells[c - 1].equilibrium;
      for (std::size_t at = 0; at < links.size(); ++at) {
        const auto place = static_cast<double>(at);
        curve.points.push_back({place + shift_of_mark(c, count), cells[c].learned[links[at]]});
        if (is_new) rings.points.push_back({place, {cells[c].equilibrium[links[at]]}});
      }
    }
    panel.curves.push_back(std::move(rings));
    cells = cells.subspan(count);
  }
  return plot;
}

/// Each equilibrium comes before the cells that are measured against it.
std::vector<MapPanel> map_panels(std::span<const CellFlows> cells) {
  std::vector<MapPanel> panels;
  for (const CellFlows& cell : cells) {
    const bool is_new = panels.empty() || cell.equilibrium != (&cell - 1)->equilibrium;
    if (is_new && !std::isnan(cell.equilibrium[0]))
      panels.push_back({"equilibrium", cell.equilibrium, std::vector<double>(cell.equilibrium.size())});
    MapPanel& panel =
        panels.emplace_back(MapPanel{cell.method + (cell.setting.empty() ? "" : ", ") + cell.setting, {}, {}});
    for (std::size_t l = 0; l < cell.learned.size(); ++l) {
      panel.flows.push_back(cell.learned[l].value);
      panel.surpluses.push_back(std::isnan(cell.equilibrium[l]) ? 0
                                                                : cell.learned[l].value - cell.equilibrium[l]);
    }
  }
  return panels;
}

}  // namespace

void add_flow_figures(const Results& results, std::span<const CellPanel* const> panels, const std::string& game,
                      const std::string& suffix, std::vector<Figure>& figures) {
  const Plan& plan = results.plan;
  std::vector<CellFlows> cells;
  CellList numbers;
  for (const CellPanel* panel : panels) {
    for (const auto& [title, cell] : panel->cells) {
      CellFlows flows{title, panel->title, cell};
      summarise_flows(results, flows);
      if (flows.learned.empty()) continue;
      cells.push_back(std::move(flows));
      numbers.push_back(cell);
    }
  }
  if (cells.empty()) return;
  const Roads& roads = plan.games[plan.cells[cells[0].cell].levels[kGame]].roads;
  const auto remark = [&](bool is_cut) {
    return is_cut ? fmt::format(" This is a part of the study; {}links.csv holds the rest.",
                                plan.fresh ? "tuned_" : "")
                  : "";
  };
  if (!roads.places.empty()) {
    MapPlot map{"map" + suffix, "", roads.places, map_panels(cells), grid_points_of(plan, numbers)};
    const bool is_cut = map.panels.size() > kMostMapPanels;
    map.panels.resize(std::min(map.panels.size(), kMostMapPanels));
    map.caption = fmt::format(
        "The last unperturbed flows in {}, as medians over the seeds, beside the equilibrium. "
        "A link's width shows its flow, and its colour how far that is above the equilibrium's. "
        "Traffic keeps to the right.{}",
        game, remark(is_cut));
    figures.push_back(figure_of(map));
  }
  BandsPlot marks = marks_of(results, cells, roads);
  const bool is_cut = thin_evenly(marks.panels, kMostMarkedPanels) || marks.x_names.size() < roads.links();
  marks.name = "flows" + suffix;
  marks.grid_points = grid_points_of(plan, numbers);
  marks.caption = fmt::format(
      "The last unperturbed flows on the {}links of {}, beside the equilibrium: median and 10-90% band over "
      "the seeds.{}",
      marks.x_names.size() < roads.links() ? "busiest " : "", game, remark(is_cut));
  figures.push_back(figure_of(marks));
}

}  // namespace nashlag
