// Splits the region's bounding box, lowest bound first, until no part can hold a lower value than the best.
#include <cmath>
#include <map>

#include "core/minimiser/problem.h"

namespace nashlag {
namespace {

using Box = std::vector<Interval>;

class BranchAndBound {
 public:
  BranchAndBound(const Problem& problem, std::size_t lane, Trial& best)
      : problem_(problem), region_(problem.region), lane_(lane), best_(best) {}

  bool run(std::size_t budget) {
    const std::size_t most = budget / problem_.objective.enclosure_work();
    if (most < 8 * region_.dimension()) return false;
    examine(region_.bounds());
    while (!open_.empty() && !(open_.begin()->first >= threshold())) {
      auto [box, axis] = std::move(open_.extract(open_.begin()).mapped());
      const Interval whole = box[axis];
      const double middle = whole.middle();
      if (enclosures_ >= most || !(whole.low < middle && middle < whole.high)) return false;
      box[axis] = {whole.low, middle};
      examine(box);
      box[axis] = {middle, whole.high};
      examine(std::move(box));
    }
    return true;
  }

 private:
  struct Open {
    Box box;
    std::size_t axis;  ///< To split.
  };

  /// A box whose bound reaches this is done with.
  double threshold() const { return best_.value[lane_] - problem_.tolerance(best_.value)[lane_]; }

  Enclosure enclose(const Box& box) {
    ++enclosures_;
    return problem_.objective.enclose(lane_, box);
  }

  void offer(const std::vector<double>& point, const Interval& value) {
    if (!std::isfinite(value.width()) || value.high >= best_.value[lane_]) return;
    write_lane(point.data(), lane_, best_.point);
    best_.value[lane_] = value.middle();
  }

  void examine(Box box) {
    const Enclosure enclosure = enclose(box);
    std::vector<double> middle;
    for (const Interval& range : box) middle.push_back(range.middle());
    if (region_.is_box()) offer(middle, enclosure.at_middle);
    if (enclosure.value.low >= threshold()) return;
    if (region_.is_box() && follow_slopes(enclosure.gradient, box)) {
      if (!box.empty()) examine(std::move(box));
      return;
    }
    const double fall =
        region_.is_box() ? linear_fall(box, enclosure.gradient, {}) : fall_within(box, middle, enclosure);
    // Rounding in the formula itself is no reason to split.
    const double bound =
        std::isinf(fall) && fall < 0 ? HUGE_VAL : std::fmax(enclosure.value.low, level_of(enclosure) - fall);
    if (bound >= threshold()) return;
    const std::size_t axis = axis_to_split(box, enclosure.gradient);
    open_.emplace(bound, Open{std::move(box), axis});
  }

  static double level_of(const Enclosure& enclosure) {
    return std::isfinite(enclosure.at_middle.width()) ? enclosure.at_middle.high : std::nan("");
  }

  /// Where the value only rises along an axis, the least lies on the region's face or in another box. Returns
  /// whether it has shrunk the box to that face, or emptied it.
  bool follow_slopes(const Box& gradient, Box& box) const {
    bool shrunk = false;
    for (std::size_t j = 0; j < gradient.size(); ++j) {
      if (box[j].width() == 0 || !(gradient[j].low > 0 || gradient[j].high < 0)) continue;
      const auto end = gradient[j].low > 0 ? &Interval::low : &Interval::high;
      if (box[j].*end != region_.bounds()[j].*end) {
        box.clear();
        return true;
      }
      box[j] = exactly(box[j].*end);
      shrunk = true;
    }
    return shrunk;
  }

  /// By the mean value theorem: the most that f(z) + normal.(z - middle) lies below f(middle) in the box.
  static double linear_fall(const Box& box, const Box& gradient, const std::vector<double>& normal) {
    double fall = gradient.empty() ? HUGE_VAL : 0;
    for (std::size_t j = 0; j < gradient.size(); ++j) {
      const Interval slope = normal.empty() ? gradient[j] : gradient[j] + exactly(normal[j]);
      fall += box[j].width() > 0 ? slope.magnitude() * box[j].width() / 2 : 0;
    }
    return fall;
  }

  /// The same for f alone, on the part of the box that lies in the region: minus infinity if there is none.
  /// Each lane projects a step of another length from the middle, which gives a halfspace around the region.
  double fall_within(const Box& box, const std::vector<double>& middle, const Enclosure& enclosure) {
    const std::size_t n = box.size();
    double steepest = 0;
    for (std::size_t j = 0; j < enclosure.gradient.size(); ++j)
      steepest = std::max(steepest, enclosure.gradient[j].magnitude() / region_.units()[j]);
    const bool sloped = steepest > 0 && std::isfinite(steepest);
    LaneVector target = in_every_lane(middle);
    Lanes step = 0;
    for (std::size_t lane = 1; sloped && lane < kLanes; ++lane)
      step[lane] = std::ldexp(64 / steepest, -2 * static_cast<int>(lane));
    for (std::size_t j = 0; sloped && j < n; ++j) target[j] += step * -enclosure.gradient[j].middle();
    const LaneVector nearest = region_.nearest(target);
    double separation = 0;
    for (std::size_t j = 0; j < n; ++j) {
      const double out = middle[j] - nearest[j][0];
      separation += std::abs(out) * (std::abs(out) - box[j].width() / 2 - 0x1p-44 * region_.units()[j]);
    }
    if (separation > 0) return -HUGE_VAL;
    if (!(enclosure.at_middle.low >= threshold())) {
      Box point;
      for (const Lanes& coordinate : nearest) point.push_back(exactly(coordinate[0]));
      offer(lane_of(nearest, 0), enclose(point).at_middle);
    }
    double fall = linear_fall(box, enclosure.gradient, {});
    std::vector<double> normal(n);
    for (std::size_t lane = 1; sloped && lane < kLanes; ++lane) {
      double inside = 0;
      for (std::size_t j = 0; j < n; ++j) {
        normal[j] = (target[j][lane] - nearest[j][lane]) / step[lane];
        inside += normal[j] * (nearest[j][lane] - middle[j]);
      }
      fall = std::fmin(fall, linear_fall(box, enclosure.gradient, normal) + inside);
    }
    return fall;
  }

  /// The one along which the slope is least sure, unless the box is far longer along another.
  std::size_t axis_to_split(const Box& box, const Box& gradient) const {
    const auto share = [&](std::size_t j) { return box[j].width() / region_.units()[j]; };
    const auto doubt = [&](std::size_t j) {
      return gradient.empty() ? 0 : gradient[j].width() * box[j].width();
    };
    std::size_t longest = 0;
    std::size_t least_sure = 0;
    for (std::size_t j = 1; j < box.size(); ++j) {
      if (share(j) > share(longest)) longest = j;
      if (doubt(j) > doubt(least_sure)) least_sure = j;
    }
    const bool tells = doubt(least_sure) > 0 && std::isfinite(doubt(least_sure));
    return tells && share(least_sure) > share(longest) / (region_.is_box() ? 1e4 : 8) ? least_sure : longest;
  }

  const Problem& problem_;
  const Region& region_;
  std::size_t lane_;
  Trial& best_;
  std::multimap<double, Open> open_;  ///< By lower bound. Equal ones keep their order, in every library.
  std::size_t enclosures_ = 0;
};

}  // namespace

bool branch_and_bound(const Problem& problem, std::size_t budget, std::size_t lane, Trial& best) {
  return BranchAndBound(problem, lane, best).run(budget);
}

}  // namespace nashlag
