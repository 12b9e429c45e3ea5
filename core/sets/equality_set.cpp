#include "core/sets/equality_set.h"

#include <algorithm>
#include <cmath>

#include "core/sets/set_types.h"

namespace nashlag {

double EqualitySet::depth(std::span<const double> point) const {
  const std::vector<double> nearest = hull_.nearest(point);
  double off = 0;
  double size = inner_ball().radius;
  for (std::size_t j = 0; j < point.size(); ++j) {
    off = std::hypot(off, point[j] - nearest[j]);
    size += std::abs(point[j]);
  }
  const double within = depth_within(point);
  return off <= 1e-12 * size ? within : std::min(-off, within);
}

void EqualitySet::choose_inner_ball(const std::optional<Ball>& inner, std::vector<double> centre) {
  const double radius = depth_within(centre);
  const Ball largest{std::move(centre), radius};
  if (!(radius > 1e-11 * magnitude_of(largest))) {
    throw std::invalid_argument(
        "the set has no interior: its equalities can be met only on its bounds. Give the bounds that must "
        "then hold as equalities too");
  }
  set_inner_ball(inner.value_or(largest), hull_.dimension());
}

Equalities read_equalities(const Input& input, std::size_t dimension) {
  input.allow_only({"rows", "values"});
  Equalities equalities;
  for (const Input& row : input["rows"].items()) equalities.rows.push_back(row.numbers(dimension));
  if (!equalities.rows.empty() || !input["values"].items().empty())
    equalities.values = input["values"].numbers(equalities.rows.size());
  return equalities;
}

}  // namespace nashlag
