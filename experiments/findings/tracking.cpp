#include "experiments/findings/sections.h"

namespace nashlag {

Section tracking_section(const Lab& lab) {
  const Tuned tuned = lab.tune("tracking");
  Section section{"rpg-tracking",
                  "`tracking.json`: our own empirical method, which has no proof. " + tuned.protocol,
                  {},
                  {judged_curves(tuned, "tracking", kDistance)},
                  {{"What tuning chose.", tuned.table()}}};
  for (const Judged& judged : tuned.settings) {
    section.claims.push_back({"rpg-tracking ends 5 times nearer on " + judged.setting,
                              "rpg's distance over its own",
                              {Rule::kAbove, 5},
                              {judged.ratio("rpg", "rpg-tracking")}});
  }
  const Tuned floor = lab.tune("tracking-floor");
  section.method += " `tracking-floor.json` takes away the floor that guards players of few coordinates.";
  section.claims.push_back({"Without the floor it is far worse on small players",
                            "ratio of distances, worst game",
                            {Rule::kAbove, 5},
                            floor.ratios("without", "with the floor")});
  return section;
}

}  // namespace nashlag
