// The sum of all players' costs at the played action, without noise, offset or charges. In a road network it is
// the total travel time.
#include "core/measures/measures.h"
#include "core/solver/social_optimum.h"

namespace nashlag {

MeasureType social_cost_measure() {
  const auto sum = [](const Play& play) { return social_costs_at(play.stage.game(), play.played, play.runs); };
  return {.name = "social_cost",
          .label = "social cost",
          .value = sum,
          .is_signed = true,
          .is_cheap = true,
          .is_sum_of_costs = true};
}

}  // namespace nashlag
