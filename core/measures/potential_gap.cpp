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
    if (!least) return std::nullopt;
    bool is_given = true;
    const LaneVector potential = play.charged_near(play.played, [&](const Game& game) {
      LaneVector there(1);
      is_given = is_given && game.potentials(play.played, play.runs, there[0]);
      return there;
    });
    return is_given ? std::optional<Lanes>(potential[0] - *least) : std::nullopt;
  };
  return {.name = "potential_gap",
          .label = "potential gap",
          .value = gap,
          .must_be_finite = true,
          .basis = MeasureType::kEquilibrium};
}

}  // namespace nashlag
