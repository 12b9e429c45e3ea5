// How large the players' estimates and steps are.
#include "core/measures/measures.h"

namespace nashlag {

MeasureType estimate_norm_measure() {
  return {"estimate_norm", "size of the estimates", [](const Play& play) {
            const UpdateTally& sums = play.updates;
            const std::size_t players = play.stage.space().players().size() - play.left_out.size();
            return Lanes(where(sums.estimates, sqrt(sums.estimate_squares / sums.estimates * players), kNone));
          }};
}

MeasureType final_move_measure() {
  return {"final_move", "length of the last steps, in inner radii",
          [](const Play& play) { return play.updates.last_move; }, MeasureType::kLast};
}

MeasureType jumping_until_measure() {
  return {"jumping_until", "last iteration of jumping play",
          [](const Play& play) { return play.updates.jumping_until; }, MeasureType::kLast};
}

}  // namespace nashlag
