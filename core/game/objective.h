// What a search for a best response, or for the social optimum, asks of a game.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/math/interval.h"
#include "nashlag/lanes.h"
#include "nashlag/slice.h"

namespace nashlag {

/// Bounds over a box, for one lane.
struct Enclosure {
  Interval value;
  Interval at_middle;
  /// Holds every slope in the box. Empty if the function may be undefined somewhere in it.
  std::vector<Interval> gradient;
};

/// A function to minimise, which is another one in each lane. For one thread.
class Objective {
 public:
  virtual ~Objective() = default;

  /// NaN where it has none. It also writes the gradient, unless that is empty.
  virtual Lanes value(ConstLaneSpan point, LaneSpan gradient) = 0;
  /// At several points, which stand end to end.
  virtual void values(ConstLaneSpan points, LaneSpan out) {
    const std::size_t size = points.size() / out.size();
    for (std::size_t p = 0; p < out.size(); ++p) out[p] = value(points.subspan(p * size, size), {});
  }
  /// False if differences stand in for the gradient.
  virtual bool has_gradient() const { return true; }
  /// Whether it is known to be convex, or at least pseudo-convex, on its set.
  virtual bool is_convex(std::size_t lane) = 0;
  /// The interval operations that `enclose` takes; 0 if it cannot.
  virtual std::size_t enclosure_work() const { return 0; }
  virtual Enclosure enclose(std::size_t /*lane*/, std::span<const Interval> /*box*/) {
    return {kWholeLine, kWholeLine, {}};
  }
};

/// Joint actions, with weights that sum to 1. They must outlive all that is made from them.
struct Profiles {
  std::vector<ConstLaneSpan> joints;
  std::vector<double> weights;
  std::size_t lanes;  ///< Those that matter.
};

inline LaneVector mean_of(const Profiles& profiles) {
  LaneVector mean(profiles.joints[0].size(), Lanes(0));
  for (std::size_t s = 0; s < profiles.joints.size(); ++s) {
    for (std::size_t j = 0; j < mean.size(); ++j) mean[j] += profiles.weights[s] * profiles.joints[s][j];
  }
  return mean;
}

/// A game around some profiles.
class Deviations {
 public:
  virtual ~Deviations() = default;

  /// The player's mean cost over the profiles, as a function of one action that replaces its own in them all.
  /// It serves until the next call.
  virtual std::unique_ptr<Objective> own_cost(const Slice& player) = 0;
};

}  // namespace nashlag
