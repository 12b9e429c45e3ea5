// |x - x*| / |x*|, where x* is the nearest equilibrium. An x* of 0 counts as having the length 1.
#include <numeric>

#include "core/game/capabilities.h"
#include "core/measures/measures.h"

namespace nashlag {
namespace {

Lanes relative_distance(const Nearest& nearest) {
  Lanes norm = kNone;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (nearest.equilibria[lane] == nullptr) continue;
    const std::vector<double>& point = nearest.equilibria[lane]->point;
    const bool is_known = lane > 0 && nearest.equilibria[lane] == nearest.equilibria[lane - 1];
    norm[lane] = is_known ? norm[lane - 1] : std::inner_product(point.begin(), point.end(), point.begin(), 0.0);
  }
  return sqrt(nearest.squares) / where(norm, sqrt(norm), 1 + norm);
}

/// Many path flows give the same link flows.
Lanes distance_on_links(const Roads& roads, std::span<const Equilibrium> equilibria, ConstLaneSpan x) {
  std::vector<Equilibrium> on_links;
  for (const Equilibrium& equilibrium : equilibria)
    on_links.push_back({roads.link_flows<double>(equilibrium.point)});
  return relative_distance(nearest_equilibrium(on_links, {}, roads.link_flows(x)));
}

MeasureType distance_of(const char* name, const char* label, ConstLaneSpan Play::*action,
                        MeasureType::Extent extent) {
  const auto distance = [action](const Play& play) -> std::optional<Lanes> {
    const std::vector<Equilibrium>& equilibria = play.stage.solution().equilibria;
    if (equilibria.empty() && play.equilibria.found().empty()) return std::nullopt;
    const Roads* const roads = play.stage.path().first_problem().game.solver_capabilities().roads();
    return roads != nullptr ? distance_on_links(*roads, equilibria, play.*action)
                            : relative_distance(play.equilibria.nearest(play.*action));
  };
  return {.name = name,
          .label = label,
          .value = distance,
          .extent = extent,
          .must_be_finite = action != &Play::average,
          .uses_equilibria = true,
          .basis = MeasureType::kEquilibrium,
          .is_cheap = true};
}

}  // namespace

MeasureType distance_measure() {
  return distance_of("distance", "relative distance", &Play::played, MeasureType::kCurve);
}

MeasureType base_distance_measure() {
  return distance_of("base_distance", "unperturbed distance", &Play::base, MeasureType::kCurve);
}

MeasureType average_distance_measure() {
  return distance_of("average_distance", "distance of the averaged point", &Play::average,
                     MeasureType::kCurveWithActions);
}

}  // namespace nashlag
