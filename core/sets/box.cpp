#include "core/sets/box.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/sets/set_types.h"

namespace nashlag {

BoxSet::BoxSet(std::vector<double> lower, std::vector<double> upper, const std::optional<Ball>& inner)
    : lower_(std::move(lower)), upper_(std::move(upper)) {
  if (lower_.size() != upper_.size()) throw std::invalid_argument("lower and upper must have the same length");
  Ball largest{.centre = {}, .radius = kAnyNumber.high};
  for (std::size_t j = 0; j < lower_.size(); ++j) {
    if (!kPositive.holds(upper_[j] - lower_[j])) {
      const char* fault = upper_[j] < lower_[j]    ? "is empty"
                          : upper_[j] == lower_[j] ? "has no interior"
                                                   : "is unbounded";
      throw std::invalid_argument(
          fmt::format("the set {}: coordinate {} has lower {} and upper {}", fault, j, lower_[j], upper_[j]));
    }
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

void BoxSet::project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const {
  vectorized([&] {
    for (std::size_t j = 0; j < x.size(); ++j) {
      const Lanes raised = where(lower_[j] - target[j], lower_[j], target[j]);
      const Lanes clipped = where(raised - upper_[j], upper_[j], raised);
      x[j] = where(moving, clipped, x[j]);
    }
  });
}

SetPtr make_box(std::vector<double> lower, std::vector<double> upper, const std::optional<Ball>& inner) {
  return std::make_shared<BoxSet>(std::move(lower), std::move(upper), inner);
}

SetType box_type() {
  return {"box",
          "lower <= x <= upper",
          {{"lower", "a bound per coordinate"}, {"upper", "a bound per coordinate"}},
          [](const Input& input, const std::optional<Ball>& inner) {
            const std::vector<double> lower = input["lower"].numbers();
            return make_box(lower, input["upper"].numbers(lower.size()), inner);
          }};
}

}  // namespace nashlag
