// |x - x*| / |x*|, where x* is the nearest equilibrium. An x* of 0 counts as having the length 1.
#include <cmath>
#include <numeric>

#include "core/measures/measures.h"

namespace nashlag {
namespace {

auto relative_distance_of(ConstLaneSpan Play::*action) {
  return [action](const Play& play) -> std::optional<Lanes> {
    if (play.equilibria.empty()) return std::nullopt;
    const ConstLaneSpan x = play.*action;
    Lanes least = 0;
    Lanes norm = 0;
    for (const Equilibrium& equilibrium : play.equilibria) {
      const std::vector<double>& point = equilibrium.point;
      Lanes squares = 0;
      vectorized([&] {
        for (std::size_t j = 0; j < x.size(); ++j) squares += (x[j] - point[j]) * (x[j] - point[j]);
      });
      const double size = std::sqrt(std::inner_product(point.begin(), point.end(), point.begin(), 0.0));
      const Lanes nearer = &equilibrium == play.equilibria.data() ? Lanes(1) : Lanes(least - squares);
      norm = where(nearer, size > 0 ? size : 1, norm);
      least = where(nearer, squares, least);
    }
    return Lanes(sqrt(least) / norm);
  };
}

}  // namespace

MeasureType distance_measure() {
  return {"distance", "relative distance", relative_distance_of(&Play::played), MeasureType::kCurve, true};
}

MeasureType base_distance_measure() {
  return {"base_distance", "unperturbed distance", relative_distance_of(&Play::base), MeasureType::kCurve,
          true};
}

MeasureType average_distance_measure() {
  return {"average_distance", "distance of the averaged point", relative_distance_of(&Play::average),
          MeasureType::kCurveWithActions};
}

}  // namespace nashlag
