// |x - x*| / |x*|, where x* is the nearest equilibrium. An x* of 0 counts as having the length 1.
#include "core/measures/distance.h"

#include <numeric>

#include "core/game/capabilities.h"
#include "core/measures/measures.h"

namespace nashlag {
namespace {

Lanes relative_distance(std::span<const Equilibrium> equilibria, ConstLaneSpan x) {
  const Nearest nearest = nearest_equilibrium(equilibria, x);
  Lanes norm = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const std::vector<double>& point = equilibria[static_cast<std::size_t>(nearest.index[lane])].point;
    const bool is_known = lane > 0 && nearest.index[lane] == nearest.index[lane - 1];
    norm[lane] = is_known ? norm[lane - 1] : std::inner_product(point.begin(), point.end(), point.begin(), 0.0);
  }
  return sqrt(nearest.squares) / where(norm, sqrt(norm), 1);
}

/// Many path flows give the same link flows.
Lanes distance_on_links(const Roads& roads, std::span<const Equilibrium> equilibria, ConstLaneSpan x) {
  std::vector<Equilibrium> on_links;
  for (const Equilibrium& equilibrium : equilibria)
    on_links.push_back({roads.link_flows<double>(equilibrium.point)});
  return relative_distance(on_links, roads.link_flows(x));
}

MeasureType distance_of(const char* name, const char* label, ConstLaneSpan Play::*action,
                        MeasureType::Extent extent) {
  const auto distance = [action](const Play& play) -> std::optional<Lanes> {
    const std::vector<Equilibrium>& equilibria = play.stage.solution().equilibria;
    if (equilibria.empty()) return std::nullopt;
    const Roads* const roads = play.stage.path().first_problem().game.solver_capabilities().roads();
    return roads != nullptr ? distance_on_links(*roads, equilibria, play.*action)
                            : relative_distance(equilibria, play.*action);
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

Nearest nearest_equilibrium(std::span<const Equilibrium> equilibria, ConstLaneSpan x) {
  Nearest nearest;
  vectorized([&] {
    for (std::size_t e = 0; e < equilibria.size(); ++e) {
      const std::vector<double>& point = equilibria[e].point;
      Lanes squares = 0;
      for (std::size_t j = 0; j < x.size(); ++j) squares += (x[j] - point[j]) * (x[j] - point[j]);
      const Lanes nearer = e == 0 ? Lanes(1) : Lanes(nearest.squares - squares);
      nearest.index = where(nearer, e, nearest.index);
      nearest.squares = where(nearer, squares, nearest.squares);
    }
  });
  return nearest;
}

LaneVector nearest_points(std::span<const Equilibrium> equilibria, ConstLaneSpan x) {
  LaneVector points(x.size(), kNone);
  const Lanes nearest = nearest_equilibrium(equilibria, x).index;
  for (std::size_t lane = 0; lane < kLanes && !equilibria.empty(); ++lane)
    write_lane(equilibria[static_cast<std::size_t>(nearest[lane])].point.data(), lane, points);
  return points;
}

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
