// A user's formula in x, base, star and k.
#include "core/formula/model.h"
#include "core/formula/program.h"
#include "core/math/lane_access.h"
#include "core/measures/distance.h"
#include "core/measures/measures.h"

namespace nashlag {

MeasureFunction formula_measure(const Input& formula, const Input& game, const Space& space) {
  const formula::PlayFormula read = formula::read_play_formula(formula, game, space);
  return [program = formula::Program(read.graph, {&read.value, 1})](const Play& play) {
    const std::size_t n = play.played.size();
    LaneVector inputs(3 * n + 1, kNone);
    std::ranges::copy(play.played, inputs.data());
    std::ranges::copy(play.base, inputs.data() + n);
    const Lanes nearest = nearest_equilibrium(play.equilibria, play.played).index;
    for (std::size_t lane = 0; lane < kLanes && !play.equilibria.empty(); ++lane)
      write_lane(play.equilibria[static_cast<std::size_t>(nearest[lane])].point.data(), lane,
                 {&inputs[2 * n], n});
    inputs.back() = play.k;
    Lanes value = 0;
    program.run(inputs, play.runs, {&value, 1});
    return value;
  };
}

}  // namespace nashlag
