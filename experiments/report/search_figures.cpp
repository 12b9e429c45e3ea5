#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "experiments/report/study_figures.h"

namespace nashlag {
namespace {

constexpr std::size_t kMostSearchFigures = 48;

/// For each cell, 1 plus how far its median lies above the chosen one's, in units of that. If the chosen one is
/// 0, the unit is the next best.
std::vector<double> factors_of(const CellList& cells, std::size_t chosen, const Stage& stage) {
  const auto score = [&](std::size_t c) {
    const CellSummary& summary = stage.summary.cells[c];
    return summary.failed > 0                ? kNone
           : std::isnan(summary.score.value) ? std::get<2>(summary.standing)
                                             : summary.score.value;
  };
  const double best = score(chosen);
  double unit = best != 0 ? std::abs(best) : HUGE_VAL;
  for (const std::size_t c : cells) unit = best == 0 && score(c) > 0 ? std::min(unit, score(c)) : unit;
  std::vector<double> factors;
  for (const std::size_t c : cells) factors.push_back(1 + (score(c) - best) / unit);
  return factors;
}

/// One for each pair of axes. A single axis is drawn against the results.
void add_search_panels(const CellList& cells, std::size_t chosen, const Stage& stage,
                       const VaryingFields& names, std::vector<SearchPanel>& panels) {
  const Plan& plan = stage.results.plan;
  const Search& search = *plan.search_of(plan.level(plan.cells[chosen], kMethod));
  const std::vector<double> factors = factors_of(cells, chosen, stage);
  const auto axis = [&](std::size_t a) {
    return PlotAxis{search.axes[a].field, search.axes[a].scale != SearchAxis::kLinear};
  };
  // Scales go with scales, and exponents with exponents.
  CellList order(search.axes.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(), [&](std::size_t a) { return axis(a).log; });
  const std::string title = names.method_name(plan.level(plan.cells[chosen], kMethod)) + ", " +
                            names.setting_or_delay(plan.cells[chosen]);
  const bool is_single = order.size() == 1;
  for (std::size_t first = 0; first < order.size(); first += 2) {
    const bool is_last = first + 1 == order.size();
    const std::size_t x = order[is_last ? 0 : first];
    const std::size_t y = order[is_last ? first : first + 1];
    SearchPanel& panel =
        panels.emplace_back(SearchPanel{title, axis(x), is_single ? PlotAxis{"factor"} : axis(y)});
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const SearchPoint point = point_of(plan, plan.cells[cells[i]], search);
      const double height = std::isnan(factors[i]) ? (cells[i] == chosen ? 1 : HUGE_VAL) : factors[i];
      panel.points.push_back({point[x], is_single ? height : point[y], factors[i], cells[i] == chosen});
    }
  }
}

}  // namespace

std::vector<Figure> search_figures(const Stage& stage) {
  const Plan& plan = stage.results.plan;
  const VaryingFields names(plan);
  const std::vector<std::vector<CellList>> settings = grids_by_setting(plan);
  const std::vector<CellList> best = best_cells(plan, standings_of(stage.summary.cells));
  std::map<std::size_t, std::pair<std::string, std::vector<SearchPanel>>> by_entry;
  for (std::size_t s = 0; s < settings.size(); ++s) {
    for (std::size_t m = 0; m < best[s].size(); ++m) {
      const Cell& chosen = plan.cells[best[s][m]];
      if (!chosen.valid()) continue;
      auto& [method, panels] = by_entry[plan.level(chosen, kMethod).entry];
      method = names.method_name(plan.level(chosen, kMethod));
      add_search_panels(settings[s][m], best[s][m], stage, names, panels);
    }
  }
  std::vector<Figure> figures;
  for (auto& [entry, search] : by_entry) {
    auto& [method, panels] = search;
    const bool thinned =
        thin_evenly(panels, std::max<std::size_t>(kMostSearchFigures / by_entry.size(), 1) * kMaxPanels);
    for (std::size_t first = 0; first < panels.size(); first += kMaxPanels) {
      const auto part = std::span(panels).subspan(first, std::min(kMaxPanels, panels.size() - first));
      figures.push_back(figure_of(
          SearchPlot{fmt::format("search-{}", figures.size() + 1),
                     fmt::format("The points that the search tried for {}, by their median {} on the tuning "
                                 "seeds. The ring is the chosen one, and the more "
                                 "light points lie around it, the less the method depends on its tuning. A "
                                 "cross has failed runs, or no finite value. "
                                 "Points beyond a factor of 10,000 are drawn at the rim.{}",
                                 method, stage.summary.measure.name,
                                 thinned ? " This is a sample of the settings; cells.csv holds all." : ""),
                     "factor over the chosen point",
                     {part.begin(), part.end()}}));
    }
  }
  return figures;
}

}  // namespace nashlag
