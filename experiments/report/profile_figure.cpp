#include <fmt/format.h>

#include <cmath>

#include "experiments/report/study_figures.h"
#include "experiments/summary/across_settings.h"

namespace nashlag {

std::optional<Figure> profile_figure(const Answer& answer, BandsPlot plot, bool if_telling) {
  constexpr int kPoints = 120;
  constexpr std::size_t kMostWithBands = 3;
  const Results& results = answer.judged().results;
  const Ranking& ranking = answer.rankings.front();
  const AcrossSettings across(results, ranking);
  const double largest = std::max(1.2 * across.largest_factor(), 2.0);
  if (if_telling && (!across.is_telling() || std::isnan(largest))) return std::nullopt;
  const VaryingFields names(results.plan);
  const bool has_bands = across.methods().size() <= kMostWithBands;
  plot.panels.resize(1);
  for (std::size_t m = 0; m < across.methods().size(); ++m) {
    const Cell& cell = results.plan.cells[across.methods()[m]];
    const std::string& name = names.method_name(results.plan.level(cell, kMethod));
    Curve& curve = plot.panels[0].curves.emplace_back(
        Curve{plot.style.tex ? tex_with_labels(name, results.plan, cell) : name, {}});
    for (int i = 0; i <= kPoints && !std::isnan(largest); ++i) {
      const double factor = power_of_ten(decimal_log(largest) * i / kPoints);
      const Estimate share = across.share_within(m, factor);
      curve.points.push_back({factor, has_bands ? share : Estimate{share.value}});
    }
  }
  if (plot.x.label.empty()) plot.x.label = "factor over the best method";
  if (plot.y.label.empty()) plot.y.label = "share of runs";
  plot.y.log = false;
  if (plot.caption.empty()) {
    plot.caption = fmt::format(
        "The performance profile: the share of each method's runs, over all settings, whose {} is within a "
        "factor of the best median "
        "in their setting. Higher is better. A run that fails, or that a method cannot make, is never "
        "within.{}",
        ranking.measure.name, has_bands ? " The bands are 95% intervals." : "");
  }
  if (std::isnan(largest))
    plot.caption += " It is empty, since some medians are negative and so have no factor.";
  return figure_of(plot);
}

}  // namespace nashlag
