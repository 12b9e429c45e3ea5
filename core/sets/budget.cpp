// A box cut by one equality, a . x = b: a fixed total, or a simplex. Its projection is the box's of
// target - level * a, at the level where the equality holds.
#include <algorithm>
#include <cmath>

#include "core/math/lane_access.h"
#include "core/random/streams.h"
#include "core/sets/equality_set.h"

namespace nashlag {
namespace {

struct Bounds {
  std::vector<double> lower;
  std::vector<double> upper;
};

class BudgetSet final : public EqualitySet {
 public:
  BudgetSet(Bounds bounds, AffineHull affine_hull, std::string_view type, const std::optional<Ball>& inner)
      : EqualitySet(std::move(affine_hull)),
        bounds_(std::move(bounds)),
        type_(type),
        row_(bounds_.lower.size()) {
    if (!hull()->ties().rows.empty()) {
      row_ = hull()->ties().rows[0];
      total_ = hull()->ties().values[0];
    }
    measure_coordinates();
    choose_inner_ball(inner, centre_of_largest_ball());
  }

  std::string_view type() const override { return type_; }

  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override {
    project_within(bounds_, target, moving, x);
  }

  /// Tied coordinates trade in random pairs, which soon makes the point uniform.
  std::vector<double> random_point(Sequence& random) const override {
    std::vector<double> x = inner_ball().centre;
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (row_[j] == 0) x[j] = random.uniform(bounds_.lower[j], bounds_.upper[j]);
    }
    for (std::size_t trade = 0; trade < kRandomSweeps * tied_.size(); ++trade) {
      const std::size_t a = tied_[trade % tied_.size()];
      const std::size_t b = tied_[random.below(tied_.size())];
      if (a == b) continue;
      const double amount =
          random.uniform(std::max(least(bounds_, a) - row_[a] * x[a], row_[b] * x[b] - most(bounds_, b)),
                         std::min(most(bounds_, a) - row_[a] * x[a], row_[b] * x[b] - least(bounds_, b)));
      x[a] += amount / row_[a];
      x[b] -= amount / row_[b];
    }
    return x;
  }

 private:
  // What coordinate j can add to a . x.
  double least(const Bounds& box, std::size_t j) const {
    return std::min(row_[j] * box.lower[j], row_[j] * box.upper[j]);
  }
  double most(const Bounds& box, std::size_t j) const {
    return std::max(row_[j] * box.lower[j], row_[j] * box.upper[j]);
  }

  double depth_within(std::span<const double> point) const override {
    double depth = kAnyNumber.high;
    for (std::size_t j = 0; j < point.size(); ++j) {
      if (reach_[j] > 0)
        depth = std::min(depth, std::min(point[j] - bounds_.lower[j], bounds_.upper[j] - point[j]) / reach_[j]);
    }
    return depth;
  }

  void measure_coordinates() {
    for (std::size_t j = 0; j < row_.size(); ++j) {
      double others = 0;
      for (std::size_t t = 0; t < row_.size(); ++t) others += t == j ? 0 : row_[t] * row_[t];
      reach_.push_back(hull()->pins(j) ? 0
                       : row_[j] == 0  ? 1
                                       : std::sqrt(others / (others + row_[j] * row_[j])));
      if (row_[j] != 0) tied_.push_back(j);
      if (reach_[j] > 0) continue;
      const double value = hull()->origin()[j];
      const double kept = std::clamp(value, bounds_.lower[j], bounds_.upper[j]);
      if (std::abs(kept - value) > 1e-12 * std::abs(value)) throw std::invalid_argument(kMissesHull);
      bounds_.lower[j] = bounds_.upper[j] = kept;
    }
  }

  /// The centres of the largest balls are the same kind of set, within narrower bounds.
  std::vector<double> centre_of_largest_ball() const {
    double to_spend = total_;
    double to_spare = -total_;
    double per_radius = 0;
    double radius = kAnyNumber.high;
    for (std::size_t j = 0; j < row_.size(); ++j) {
      to_spend -= least(bounds_, j);
      to_spare += most(bounds_, j);
      per_radius += std::abs(row_[j]) * reach_[j];
      if (reach_[j] > 0) radius = std::min(radius, (bounds_.upper[j] - bounds_.lower[j]) / 2 / reach_[j]);
    }
    if (std::min(to_spend, to_spare) < -1e-12 * std::abs(total_)) throw std::invalid_argument(kMissesHull);
    if (per_radius > 0) radius = std::min(radius, std::min(to_spend, to_spare) / per_radius);
    Bounds centres = bounds_;
    LaneVector midpoint;
    for (std::size_t j = 0; j < row_.size(); ++j) {
      centres.lower[j] += radius * reach_[j];
      centres.upper[j] -= radius * reach_[j];
      const double low = std::max(least(bounds_, j), most(bounds_, j) - to_spare);
      const double high = std::min(most(bounds_, j), least(bounds_, j) + to_spend);
      midpoint.emplace_back(row_[j] == 0 ? bounds_.lower[j] / 2 + bounds_.upper[j] / 2
                                         : (low + high) / 2 / row_[j]);
    }
    LaneVector centre = midpoint;
    project_within(centres, midpoint, 1, centre);
    return lane_of(centre, 0);
  }

  /// Coordinates that lie on a bound all through the bracket stay there, and the others give the next level as
  /// if they had no bounds. Each round fixes another coordinate, or is the last.
  Lanes level_for(const Bounds& box, ConstLaneSpan target) const {
    Lanes low = -HUGE_VAL;
    Lanes high = HUGE_VAL;
    Lanes level = 0;
    for (std::size_t round = 0; round <= tied_.size() + 1; ++round) {
      Lanes excess = -total_;
      Lanes slope = 0;
      for (const std::size_t j : tied_) {
        const double square = row_[j] * row_[j];
        const Lanes term = row_[j] * target[j];
        const Lanes below = least(box, j) - (term - low * square);
        const Lanes above = term - high * square - most(box, j);
        excess += where(below, least(box, j), where(above, most(box, j), term));
        slope += where(below, 0, where(above, 0, square));
      }
      const Lanes next = where(slope, clipped(excess / slope, low, high), level);
      if (round > 0 && !any_positive(where(next - level, 1, level - next))) break;
      level = next;
      excess = -total_;
      for (const std::size_t j : tied_)
        excess += row_[j] * clipped(target[j] - level * row_[j], box.lower[j], box.upper[j]);
      low = where(excess, level, low);
      high = where(excess, high, level);
    }
    return level;
  }

  /// A far target loses digits. Moving it along the row does not change its projection, so it gets more passes.
  void project_within(const Bounds& box, ConstLaneSpan target, const Lanes& moving, LaneSpan x) const {
    thread_local LaneVector scratch;
    scratch.resize(x.size());
    const LaneSpan moved = scratch;
    vectorized([&] {
      Lanes open = moving;
      for (int pass = 0; pass < kMaxPasses && any_positive(open); ++pass) {
        const ConstLaneSpan from = pass == 0 ? target : moved;
        const Lanes level = level_for(box, from);
        Lanes miss = -total_;
        Lanes size = 0;
        for (std::size_t j = 0; j < x.size(); ++j) {
          moved[j] = from[j] - level * row_[j];
          x[j] = where(open, clipped(moved[j], box.lower[j], box.upper[j]), x[j]);
          const Lanes term = row_[j] * x[j];
          miss += term;
          size += where(term, term, 0 - term);
        }
        open = where(open, where(miss, miss, 0 - miss) - 1e-14 * size, 0);
      }
    });
  }

  static constexpr int kMaxPasses = 24;

  Bounds bounds_;
  std::string_view type_;
  std::vector<double> row_;
  double total_ = 0;
  std::vector<std::size_t> tied_;  ///< The coordinates that the row names.
  std::vector<double> reach_;      ///< By coordinate: how far a unit direction of the hull can move it.
};

}  // namespace

SetPtr make_budget(std::vector<double> lower, std::vector<double> upper, AffineHull hull, std::string_view type,
                   const std::optional<Ball>& inner) {
  return std::make_shared<BudgetSet>(Bounds{std::move(lower), std::move(upper)}, std::move(hull), type, inner);
}

}  // namespace nashlag
