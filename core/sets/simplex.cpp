#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/math/lane_access.h"
#include "core/random/streams.h"
#include "core/sets/equality_set.h"
#include "core/sets/set_types.h"

namespace nashlag {
namespace {

class SimplexSet final : public Set {
 public:
  SimplexSet(std::size_t dimension, const std::optional<Ball>& inner) {
    const auto n = static_cast<double>(dimension);
    const double radius = 1 / (n + std::sqrt(n));
    set_inner_ball(inner.value_or(Ball{std::vector<double>(dimension, radius), radius}), dimension);
  }

  std::string_view type() const override { return "simplex"; }

  double depth(std::span<const double> point) const override {
    const double slack = 1 - std::accumulate(point.begin(), point.end(), 0.0);
    return std::min(*std::min_element(point.begin(), point.end()), slack / std::sqrt(point.size()));
  }

  /// x = max(target - level, 0), with the level found by Newton's method from below, which ends exactly. All is
  /// measured from the largest coordinate, so that far points lose no digits.
  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override {
    vectorized([&] {
      Lanes top = 0;
      for (const Lanes& coordinate : target) top = where(coordinate - top, coordinate, top);
      Lanes level = where(top - 1, -1, 0 - top);
      for (std::size_t round = 0; round <= x.size(); ++round) {
        Lanes sum = 0;
        Lanes count = 0;
        for (const Lanes& coordinate : target) {
          const Lanes height = coordinate - top;
          sum += where(height - level, height, 0);
          count += where(height - level, 1, 0);
        }
        const Lanes rise = (sum - 1) / count - level;
        if (!any_positive(rise)) break;
        level = where(rise, (sum - 1) / count, level);
      }
      for (std::size_t j = 0; j < x.size(); ++j) {
        const Lanes excess = where(level + top, target[j] - top - level, target[j]);
        x[j] = where(moving, where(excess, excess, 0), x[j]);
      }
    });
  }

  /// The gaps between uniform numbers.
  std::vector<double> random_point(Sequence& random) const override {
    std::vector<double> point(dimension());
    for (double& cut : point) cut = random.uniform();
    std::sort(point.begin(), point.end());
    std::adjacent_difference(point.begin(), point.end(), point.begin());
    return point;
  }
};

}  // namespace

SetPtr make_simplex(std::size_t dimension, const std::optional<Ball>& inner) {
  return std::make_shared<SimplexSet>(dimension, inner);
}

SetPtr make_flat_simplex(std::size_t dimension, double total, const std::optional<Ball>& inner) {
  if (!kPositive.holds(total)) throw std::invalid_argument("the total must be above 0");
  AffineHull hull({{std::vector<double>(dimension, 1)}, {total}}, dimension);
  return make_budget(std::vector<double>(dimension), std::vector<double>(dimension, total), std::move(hull),
                     "simplex", inner);
}

SetType simplex_type() {
  return {"simplex",
          "x >= 0 with sum exactly total, or else at most 1",
          {{"dimension", "the number of coordinates"}, {"total", "above 0", "none"}},
          [](const Input& input, const std::optional<Ball>& inner) {
            const std::size_t dimension = input["dimension"].whole(1, kMaxSetDimension);
            if (!input.has("total")) return make_simplex(dimension, inner);
            return make_flat_simplex(dimension, input["total"].number(kPositive), inner);
          }};
}

}  // namespace nashlag
