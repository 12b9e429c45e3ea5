#include "experiments/findings/sections.h"

namespace nashlag {

Section tracking_section(const Lab& lab) {
  const Tuned tuned = lab.tune("tracking");
  Section section{"rpg-tracking on thermal games",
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
  return section;
}

}  // namespace nashlag
