// The sum of all players' costs at the played action, without noise, offset or charges.
#include "core/game/axis_costs.h"
#include "core/math/lane_access.h"
#include "core/measures/measures.h"

namespace nashlag {

MeasureType social_cost_measure() {
  const auto sum = [](const Play& play) {
    return sum_of(costs_or_nan(play.stage.game(), play.played, play.runs));
  };
  return {.name = "social_cost", .label = "social cost", .value = sum, .is_signed = true};
}

}  // namespace nashlag
