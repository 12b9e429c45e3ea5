#include "core/sets/box.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/random/streams.h"
#include "core/sets/equality_set.h"
#include "core/sets/polytope.h"
#include "core/sets/set_types.h"

namespace nashlag {
namespace {

void check_bounds(const std::vector<double>& lower, const std::vector<double>& upper, bool may_meet) {
  if (lower.size() != upper.size()) throw std::invalid_argument("lower and upper must have the same length");
  for (std::size_t j = 0; j < lower.size(); ++j) {
    if ((may_meet ? kNonNegative : kPositive).holds(upper[j] - lower[j])) continue;
    const char* fault = upper[j] < lower[j]    ? "is empty"
                        : upper[j] == lower[j] ? "has no interior"
                                               : "is unbounded";
    throw std::invalid_argument(
        fmt::format("the set {}: coordinate {} has lower {} and upper {}", fault, j, lower[j], upper[j]));
  }
}

std::vector<double> row_along(std::size_t coordinate, std::size_t dimension, double sign) {
  std::vector<double> row(dimension);
  row[coordinate] = sign;
  return row;
}

}  // namespace

BoxSet::BoxSet(std::vector<double> lower, std::vector<double> upper, const std::optional<Ball>& inner)
    : lower_(std::move(lower)), upper_(std::move(upper)) {
  check_bounds(lower_, upper_, false);
  Ball largest{.centre = {}, .radius = kAnyNumber.high};
  for (std::size_t j = 0; j < lower_.size(); ++j) {
    largest.centre.push_back(lower_[j] / 2 + upper_[j] / 2);
    largest.radius = std::min(largest.radius, (upper_[j] - lower_[j]) / 2);
  }
  set_inner_ball(inner.value_or(largest), lower_.size());
}

double BoxSet::depth(std::span<const double> point) const {
  double least = kAnyNumber.high;
  for (std::size_t j = 0; j < point.size(); ++j)
    least = std::min({least, point[j] - lower_[j], upper_[j] - point[j]});
  return least;
}

std::vector<double> BoxSet::random_point(Sequence& random) const {
  std::vector<double> point(lower_.size());
  for (std::size_t j = 0; j < point.size(); ++j) point[j] = random.uniform(lower_[j], upper_[j]);
  return point;
}

SetPtr make_box(std::vector<double> lower, std::vector<double> upper, const std::optional<Ball>& inner) {
  return std::make_shared<BoxSet>(std::move(lower), std::move(upper), inner);
}

SetPtr make_flat_box(std::vector<double> lower, std::vector<double> upper, Equalities equalities,
                     const std::optional<Ball>& inner) {
  check_bounds(lower, upper, true);
  const std::size_t n = lower.size();
  if (n > kMaxSetDimension)
    throw std::invalid_argument(
        fmt::format("a box with equalities has a limit of {} coordinates", kMaxSetDimension));
  for (std::size_t j = 0; j < n; ++j) {
    if (lower[j] != upper[j]) continue;
    equalities.rows.push_back(row_along(j, n, 1));
    equalities.values.push_back(lower[j]);
  }
  AffineHull hull(equalities, n);
  if (hull.intrinsic_dimension() == n) return make_box(std::move(lower), std::move(upper), inner);
  if (hull.ties().rows.size() <= 1)
    return make_budget(std::move(lower), std::move(upper), std::move(hull), "polytope", inner);
  if (n > kMaxPolytopeDimension) {
    throw std::invalid_argument(
        fmt::format("a box with several equalities has a limit of {} coordinates", kMaxPolytopeDimension));
  }
  std::vector<std::vector<double>> rows;
  std::vector<double> bounds;
  for (std::size_t j = 0; j < n; ++j) {
    rows.insert(rows.end(), {row_along(j, n, 1), row_along(j, n, -1)});
    bounds.insert(bounds.end(), {upper[j], -lower[j]});
  }
  return make_flat_polytope(rows, bounds, equalities, inner);
}

SetType box_type() {
  return {"box",
          "lower <= x <= upper",
          {{"lower", "a bound per coordinate"}, {"upper", "a bound per coordinate"}, equalities_key()},
          [](const Input& input, const std::optional<Ball>& inner) {
            const std::vector<double> lower = read_coordinates(input["lower"]);
            const std::vector<double> upper = input["upper"].numbers(lower.size());
            if (!input.has("equalities")) return make_box(lower, upper, inner);
            return make_flat_box(lower, upper, read_equalities(input["equalities"], lower.size()), inner);
          }};
}

}  // namespace nashlag
