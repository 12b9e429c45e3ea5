// |x - projection(x - F(x))| at the played action.
#include "core/game/pseudo_gradient.h"
#include "core/measures/measures.h"

namespace nashlag {

MeasureType residual_measure() {
  const auto residual = [](const Play& play) {
    return play.charged_near(play.played, [&](const Game& game) -> LaneVector {
      return {natural_residuals(game, play.played, play.runs, play.left_out)};
    })[0];
  };
  return {.name = "residual",
          .label = "natural residual",
          .value = residual,
          .must_be_finite = true,
          .basis = MeasureType::kLearners};
}

}  // namespace nashlag
