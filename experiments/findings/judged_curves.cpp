#include <fmt/format.h>

#include "experiments/findings/sections.h"

namespace nashlag {

Figure judged_curves(const Tuned& tuned, const std::string& name, Metric metric) {
  BandsPlot plot{name,
                 fmt::format("The {} of the tuned methods on the judging seeds: median and 10-90% band.",
                             kMetricLabels[metric]),
                 {"iteration"},
                 {std::string(kMetricLabels[metric])}};
  for (const Judged& judged : tuned.settings) {
    std::vector<Curve>& curves = plot.panels.emplace_back(CurvePanel{judged.setting, {}}).curves;
    for (std::size_t m = 0; m < judged.methods(); ++m)
      curves.push_back(metric_curve(judged.results, m, metric, judged.label(m)));
  }
  return figure_of(plot);
}

}  // namespace nashlag
