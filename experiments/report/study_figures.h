// The figures of a study.
#pragma once

#include "experiments/report/cell_plots.h"
#include "experiments/summary/answer.h"

namespace nashlag {

inline constexpr std::size_t kMaxPanels = 12;
inline constexpr std::size_t kMaxCurves = 8;
inline constexpr std::size_t kMaxTicks = 50;

/// Keeps both ends. True if anything was dropped.
template <class Item>
bool thin_evenly(std::vector<Item>& items, std::size_t most) {
  if (items.size() <= most) return false;
  std::vector<Item> kept;
  for (std::size_t i = 0; i < most; ++i) kept.push_back(std::move(items[i * (items.size() - 1) / (most - 1)]));
  items = std::move(kept);
  return true;
}

/// Each metric over time, and the share of runs that reach each target.
std::vector<Figure> curve_figures(const Stage& stage);

/// The measure that ranks the cells, over each grid: a heat map for two axes or more, a line for one.
std::vector<Figure> grid_figures(const Stage& stage);

/// With a budget, in place of those: the points that each method has tried, in a panel for each setting.
std::vector<Figure> search_figures(const Stage& stage);

/// The performance profile, by the first ranking. `plot` gives the name, and any texts of the user's.
std::optional<Figure> profile_figure(const Answer& answer, BandsPlot plot, bool if_telling);

/// Those that the study asks for.
std::vector<Figure> asked_figures(const Answer& answer);

}  // namespace nashlag
