// A user's formula in x, base, star and k.
#include "core/formula/model.h"
#include "core/formula/program.h"
#include "core/math/lane_access.h"
#include "core/measures/distance.h"
#include "core/measures/measures.h"

namespace nashlag {

MeasureFunction formula_measure(const Input& formula, const Input& game, const Space& space,
                                DriftingNumbers drifting) {
  const formula::PlayFormula read = formula::read_play_formula(formula, game, space, drifting);
  return [program = formula::Program(read.graph, {&read.value, 1}), count = drifting.size()](const Play& play) {
    const LaneVector star = nearest_points(play.stage.solution().equilibria, play.played);
    LaneVector inputs;
    for (const ConstLaneSpan action : {play.played, play.base, ConstLaneSpan(star)})
      inputs.insert(inputs.end(), action.begin(), action.end());
    inputs.emplace_back(play.k);
    Lanes value = 0;
    program.run(inputs, play.runs, {&value, 1}, play.drifting.first(count));
    return value;
  };
}

}  // namespace nashlag
