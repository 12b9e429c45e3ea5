#include <fmt/format.h>

#include "experiments/findings/sections.h"

namespace nashlag {
namespace {

/// The final distance against the key that sets the settings apart.
Figure dose_figure(const Tuned& tuned, const std::string& name, const std::string& field,
                   const PlotAxis& axis) {
  BandsPlot plot{name,           "The final distance, tuned at each point: median and 95% interval.",
                 axis,           {"relative distance"},
                 {CurvePanel()}, BandsPlot::Look::kPoints};
  for (const Judged& judged : tuned.settings) {
    for (std::size_t m = 0; m < judged.methods(); ++m)
      add_point(plot.panels[0].curves, judged.label(m), {judged.number(field), judged.distance(m)});
  }
  return figure_of(plot);
}

std::vector<Estimate> slopes(const Tuned& tuned, const std::string& method) {
  std::vector<Estimate> estimates;
  for (const Judged& judged : tuned.settings)
    estimates.push_back(median_of(exponents(judged.results, judged.method(method))));
  return estimates;
}

}  // namespace

Section robustness_section(const Lab& lab) {
  const Tuned noise = lab.tune("noise");
  const Tuned loss = lab.tune("loss");
  const Tuned policies = lab.tune("policies");
  const Rule converges = {Rule::kBelow, -kFlatExponent};
  const Rule leads = {Rule::kAbove, 1};
  return {
      "Robustness",
      fmt::format("All on `thermal20.json`.\n\n- `noise.json`: {}\n- `loss.json`: {}\n- `policies.json`, with "
                  "`rpg` under each feedback policy: {}",
                  noise.protocol, loss.protocol, policies.protocol),
      {{"rpg converges under noise", "exponent of the distance, worst noise", converges, slopes(noise, "rpg")},
       {"rpg-tracking keeps its lead under noise", "rpg's distance over its own, worst noise", leads,
        noise.ratios("rpg", "rpg-tracking")},
       {"rpg converges under loss", "exponent of the distance, worst loss", converges, slopes(loss, "rpg")},
       {"rpg-tracking keeps its lead under loss", "rpg's distance over its own, worst loss", leads,
        loss.ratios("rpg", "rpg-tracking")},
       {"rpg converges under light and heavy tails", "exponent of the distance, worst delay", converges,
        slopes(policies, "oldest")},
       {"Oldest first loses little to applying all",
        "ratio of distances, worst delay",
        {Rule::kBelow, kAlike},
        policies.ratios("oldest", "all")},
       {"Repeating the latest estimate is worse", "its distance over that of oldest first, worst delay", leads,
        policies.ratios("latest", "oldest")}},
      {dose_figure(noise, "noise", "noise", {"standard deviation of the noise"}),
       dose_figure(loss, "loss", "delay.loss", {"share of costs lost", false}),
       judged_curves(policies, "policies", kDistance)},
      {{"what tuning chose under noise.", noise.table(), "noise.csv"},
       {"the same under loss.", loss.table(), "loss.csv"},
       {"the same for the policies.", policies.table(), "policies.csv"}}};
}

}  // namespace nashlag
