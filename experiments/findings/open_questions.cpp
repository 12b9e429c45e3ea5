#include <fmt/format.h>

#include "experiments/findings/sections.h"

namespace nashlag {

Section heterogeneous_section(const Lab& lab) {
  const Results results = lab.run("heterogeneous");
  const Plan& plan = results.plan;
  Claim converges{"rpg converges when delays grow and differ",
                  "exponent of the distance, worst game and delay",
                  {Rule::kBelow, -kFlatExponent},
                  {}};
  Claim alike{"It loses little to equal delays of the same bound",
              "ratio of distances, worst game and delay",
              {Rule::kBelow, kAlike},
              {}};
  BandsPlot plot{"heterogeneous",
                 "The distance under equal delays, and under delays that each player draws below them.",
                 {"iteration"},
                 {"relative distance"}};
  const std::size_t pairs = plan.factors[kDelay].size() / 2;
  for (std::size_t c = 0; c < plan.cells.size(); ++c) {
    if (plan.cells[c].levels[kDelay] < pairs) continue;
    const std::size_t equal = c - pairs;
    converges.estimates.push_back(median_of(exponents(results, c)));
    alike.estimates.push_back(paired_ratio(final_values(results, c), final_values(results, equal)));
    plot.panels.push_back(
        {plan.level(plan.cells[c], kGame).label + ", " + plan.level(plan.cells[equal], kDelay).label,
         {metric_curve(results, equal, kDistance, "equal"), metric_curve(results, c, kDistance, "unequal")}});
  }
  return {
      "Open question: delays that grow and differ",
      fmt::format("`heterogeneous.json`: `rpg` with the paper's schedules, {}. Theorem 1 covers delays that "
                  "are bounded or equal for all. Here each player draws its own, afresh at each iteration, so "
                  "all are alike in the long run; players that are slower for good are not tried.",
                  size_of(plan)),
      {converges, alike},
      {figure_of(plot)}};
}

Section monotone_section(const Lab& lab) {
  const Tuned tuned = lab.tune("monotone");
  Section section{"Open question: merely monotone games",
                  "`monotone.json`: a zero-sum bilinear game with one equilibrium, in the interior, which "
                  "gradient play circles. The grid includes constant steps. " +
                      tuned.protocol,
                  {},
                  {judged_curves(tuned, "monotone", kResidual)},
                  {{"What tuning chose.", tuned.table()}}};
  for (const Judged& judged : tuned.settings) {
    for (std::size_t m = 0; m < judged.methods(); ++m) {
      const auto shrinkage = [](const RunResult& run) {
        return run.curve(kResidual).back() / run.curve(kResidual).front();
      };
      section.claims.push_back(
          {fmt::format("{} nears the equilibrium, with delay {}", judged.label(m), judged.setting),
           "final natural residual over the first",
           {Rule::kBelow, 0.1},
           {median_of(per_seed(judged.results, m, shrinkage))}});
    }
  }
  return section;
}

}  // namespace nashlag
