#include <fmt/format.h>

#include <algorithm>

#include "experiments/findings/sections.h"

namespace nashlag {
namespace {

using Cells = std::vector<std::size_t>;

/// The cells of one method under one delay.
Cells panel_cells(const Plan& plan, std::size_t method, std::size_t delay) {
  Cells cells;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    if (plan.level(plan.cells[c], kMethod).entry == method && plan.cells[c].levels[kDelay] == delay)
      cells.push_back(c);
  }
  return cells;
}

bool is_covered(const Results& results, std::size_t cell) {
  return results.plan.cells[cell].coverage == Coverage::kCovered;
}

std::size_t nearest(const Results& results, const Cells& cells) {
  const auto score = [&](std::size_t c) {
    return std::pair(missing_runs(results, c), median_of(final_values(results, c)).value);
  };
  return *std::min_element(cells.begin(), cells.end(),
                           [&](std::size_t a, std::size_t b) { return score(a) < score(b); });
}

/// The final distance over the first.
Estimate shrinkage(const Results& results, std::size_t cell) {
  return median_of(per_seed(results, cell, [](const RunResult& run) {
    return run.curve(kDistance).back() / run.curve(kDistance).front();
  }));
}

Figure map_figure(const Results& results) {
  const Plan& plan = results.plan;
  HeatPlot plot{"exponent-map",
                "The median final distance. Each outline holds the cells that the method's theorem covers.",
                {"radius exponent", {}},
                {"step exponent", {}},
                "relative distance",
                {},
                2};
  const auto position = [&](HeatAxis& axis, std::size_t cell, const char* field) {
    return position_in(axis.ticks, plan.field(plan.cells[cell], field));
  };
  for (std::size_t panel = 0; panel < 2 * plan.factors[kDelay].size(); ++panel) {
    HeatPanel& shown = plot.panels.emplace_back();
    for (const std::size_t c : panel_cells(plan, panel % 2, panel / 2)) {
      shown.title =
          plan.level(plan.cells[c], kMethod).label + ", delay " + plan.level(plan.cells[c], kDelay).label;
      shown.tiles.push_back(distance_tile(results, c, position(plot.x, c, "radius.exponent"),
                                          position(plot.y, c, "step.exponent")));
    }
  }
  return figure_of(plot);
}

std::vector<std::string> count_row(const Results& results, const Cells& cells) {
  const Plan& plan = results.plan;
  const auto halved_of = [&](bool covered) {
    const auto inside = [&](std::size_t c) { return is_covered(results, c) == covered; };
    const auto halved = [&](std::size_t c) { return inside(c) && shrinkage(results, c).value < 0.5; };
    return fmt::format("{} of {}", std::count_if(cells.begin(), cells.end(), halved),
                       std::count_if(cells.begin(), cells.end(), inside));
  };
  const std::size_t best = nearest(results, cells);
  const Cell& cell = plan.cells[best];
  return {plan.level(cell, kMethod).label,
          plan.level(cell, kDelay).label,
          halved_of(true),
          halved_of(false),
          plan.field(cell, "step.exponent") + ", " + plan.field(cell, "radius.exponent"),
          brief(median_of(final_values(results, best)))};
}

}  // namespace

Section exponent_section(const Lab& lab) {
  const Results results = lab.run("exponents");
  Claim usable{"rpg works with exponents that only its theorem covers",
               "gold's distance over rpg's, at the best such cell for rpg, worst delay",
               {Rule::kAbove, 1},
               {}};
  Claim pays{"Those exponents pay",
             "rpg's best distance inside gold's region over its best outside, worst delay",
             {Rule::kAbove, 1},
             {}};
  Claim everywhere{"Being covered is enough at this horizon",
                   "rpg's final distance over its first, worst covered cell",
                   {Rule::kBelow, 0.5},
                   {}};
  Table counts{{"method", "delay", "covered cells that halve the distance", "other cells that do",
                "best step and radius exponent", "its distance"}};
  for (std::size_t delay = 0; delay < results.plan.factors[kDelay].size(); ++delay) {
    const Cells rpg = panel_cells(results.plan, 0, delay);
    const Cells gold = panel_cells(results.plan, 1, delay);
    if (rpg.size() != gold.size()) throw std::runtime_error("the exponent map needs rpg and gold on one grid");
    Cells cautious;
    Cells aggressive;
    for (std::size_t i = 0; i < rpg.size(); ++i) {
      if (!is_covered(results, rpg[i])) continue;
      (is_covered(results, gold[i]) ? cautious : aggressive).push_back(rpg[i]);
      everywhere.estimates.push_back(shrinkage(results, rpg[i]));
    }
    counts.rows.insert(counts.rows.end(), {count_row(results, rpg), count_row(results, gold)});
    if (aggressive.empty()) continue;
    const std::size_t best = nearest(results, aggressive);
    const std::vector<double> distances = final_values(results, best);
    usable.estimates.push_back(paired_ratio(final_values(results, best - rpg[0] + gold[0]), distances));
    if (!cautious.empty())
      pays.estimates.push_back(paired_ratio(final_values(results, nearest(results, cautious)), distances));
  }
  return {
      "Exponent map",
      fmt::format(
          "`exponents.json`: does `rpg` allow more aggressive exponents than `gold`? Scales and offsets stay "
          "at the paper's values, and the radius is capped to keep play feasible; {}.\n\n"
          "The theorems speak of the limit. A finite horizon can show which exponents are useful within it. It "
          "cannot refute a theorem, since a covered cell may still be in its transient, and it cannot extend "
          "one, since an uncovered cell may stall later. A smaller step exponent also means far larger steps "
          "here, which the scale could undo. Best cells are picked on the seeds that judge them. The outline "
          "of `gold` rests on conditions that are not checked against their source.",
          size_of(results.plan)),
      {usable, pays, everywhere},
      {map_figure(results)},
      {{"The map in counts.", counts}}};
}

}  // namespace nashlag
