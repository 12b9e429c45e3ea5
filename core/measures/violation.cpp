// The most by which the played action exceeds a shared limit, or 0.
#include "core/measures/measures.h"

namespace nashlag {

MeasureType violation_measure() {
  const auto violation = [](const Play& play) {
    const Coupling* const coupling = play.stage.coupling();
    LaneVector values(coupling != nullptr ? coupling->limits.size() : 0);
    if (coupling != nullptr) coupling->limits.values(play.played, play.runs, values);
    Lanes most = 0;
    for (const Lanes& value : values) most = larger(value, most) + 0 * value;
    return most;
  };
  return {.name = std::string(kViolationMeasure),
          .label = "largest excess over a shared limit",
          .value = violation,
          .is_cheap = true};
}

}  // namespace nashlag
