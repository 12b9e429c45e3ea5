#include <fmt/format.h>
#include <fmt/ranges.h>

#include "experiments/findings/sections.h"

namespace nashlag {

Section fair_section(const Lab& lab) {
  const Tuned tuned = lab.tune("fair");
  const Plan& plan = tuned.settings[0].results.plan;
  const Study paper = lab.read("paper", {fmt::format("iterations={}", plan.recorded.back()),
                                         fmt::format("seeds=[{}]", fmt::join(plan.seeds, ",")),
                                         R"(delays=[{"type": "power", "scale": 5, "exponent": 0.5}])"});
  const Judged untuned{"the paper's schedules", lab.run(paper, "fair/untuned", false), {}};

  Section section{
      "Fair comparison",
      "`fair.json`: how much of the gap is left when both methods are tuned? " + tuned.protocol +
          " The noise of `gold` grows with the size of the cost itself, which a constant changes without "
          "changing the game. The second setting therefore subtracts the players' mean cost at equilibrium."};
  Table gap{{"setting", "gold over rpg, played", "gold over rpg, unperturbed"}};
  const auto add_gap = [&](const Judged& judged, const std::string& title) {
    gap.rows.push_back(
        {title, brief(judged.ratio("gold", "rpg")), brief(judged.ratio("gold", "rpg", kBaseDistance))});
  };
  add_gap(untuned, untuned.setting);
  for (const Judged& judged : tuned.settings) {
    add_gap(judged, "tuned, " + judged.setting);
    section.claims.push_back({"Tuned, rpg is still nearer, with " + judged.setting,
                              "gold's distance over rpg's, played or unperturbed",
                              {Rule::kAbove, 1},
                              {judged.ratio("gold", "rpg"), judged.ratio("gold", "rpg", kBaseDistance)}});
  }
  section.figures = {judged_curves(tuned, "fair-played", kDistance),
                     judged_curves(tuned, "fair-unperturbed", kBaseDistance)};
  section.tables = {{"The gap, as the ratio of final distances on the judging seeds.", gap},
                    {"What tuning chose.", tuned.table()}};
  return section;
}

}  // namespace nashlag
