// A user's formula in x, base, star and k.
#include "core/formula/model.h"
#include "core/formula/program.h"
#include "core/math/lane_access.h"
#include "core/measures/measures.h"

namespace nashlag {

MeasureType formula_measure(MeasureType measure, const Input& formula, const Input& game, const Space& space,
                            DriftingNumbers drifting) {
  const formula::PlayFormula read = formula::read_play_formula(formula, game, space, drifting);
  const std::size_t n = space.dimension();
  if (!read.graph.dependents({&read.value, 1}, 2 * n, 3 * n).empty()) {
    measure.uses_equilibria = true;
    measure.basis = MeasureType::kEquilibrium;
  }
  measure.is_cheap = true;
  measure.value = [program = formula::Program(read.graph, {&read.value, 1}), count = drifting.size(),
                   uses_star = measure.uses_equilibria](const Play& play) {
    const LaneVector star = uses_star ? play.equilibria.nearest(play.played).points(play.played.size())
                                      : zero_lanes(play.played.size());
    LaneVector inputs;
    for (const ConstLaneSpan action : {play.played, play.base, ConstLaneSpan(star)})
      inputs.insert(inputs.end(), action.begin(), action.end());
    inputs.emplace_back(play.k);
    Lanes value = 0;
    program.run(inputs, play.runs, {&value, 1}, play.drifting.first(count));
    return value;
  };
  return measure;
}

}  // namespace nashlag
