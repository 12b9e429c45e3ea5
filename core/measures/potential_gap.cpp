// The potential at the played action, less its least value at an equilibrium.
#include <algorithm>

#include "core/measures/measures.h"

namespace nashlag {

MeasureType potential_gap_measure() {
  const auto gap = [](const Play& play) -> std::optional<Lanes> {
    const std::vector<Equilibrium>& equilibria = play.stage.solution().equilibria;
    if (equilibria.empty()) return std::nullopt;
    const std::optional<double> least =
        std::ranges::min_element(equilibria, {}, &Equilibrium::potential)->potential;
    Lanes potential = 0;
    if (!least || !play.stage.charged().potentials(play.played, play.runs, potential)) return std::nullopt;
    return Lanes(potential - *least);
  };
  return {.name = "potential_gap",
          .label = "potential gap",
          .value = gap,
          .must_be_finite = true,
          .basis = MeasureType::kEquilibrium};
}

}  // namespace nashlag
