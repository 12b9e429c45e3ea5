#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/math/interval.h"
#include "core/sets/halfspaces.h"
#include "nashlag/sets.h"

namespace nashlag {

/// 0 <= x_t <= most and low_t <= z_t <= high_t, where z_t = decay * z_(t-1) + x_t from z = 0: a building's
/// polytope, with z its temperature in units of input.
struct Chain {
  double decay;
  double most;
  std::vector<double> low;
  std::vector<double> high;
};

inline constexpr std::size_t kLongestShortChain = 8;

/// The multiplier that takes z from an end of one band to an end of a later one, with none met between, is
/// inverse_slope * (the decayed sum of the targets between) plus one of these.
template <class Number>
struct BandLine {
  Number inverse_slope;
  Number low_to_low, low_to_high, high_to_low, high_to_high;
};

/// What the kernel reads of a set, and where its player stands. With `Lanes`, each lane has a set of its own.
template <class Number>
struct ChainNumbers {
  Number decay;
  Number most;
  /// The square of the rounding error that the recurrence may show in an answer that counts as exact.
  Number squared_tolerance;
  Number squared_reach;  ///< Of the targets that `lines` serve.
  const BandLine<Number>* lines;
  const Number* low;
  const Number* high;
  std::size_t player;  ///< Its entry of `moving`.
  std::size_t first;   ///< Its first coordinate.
};

struct ChainTask : ChainNumbers<double> {
  const Interval* viable;  ///< The values of z that some point of the set has.
  const Halfspaces* faces;
};

struct ChainGroupTask : ChainNumbers<Lanes> {
  const ChainTask* members;  ///< By lane.
};

class ChainSet final : public Set {
 public:
  /// `chain.decay` must not be negative.
  ChainSet(Chain chain, const std::optional<Ball>& inner);

  const Halfspaces& faces() const { return faces_; }
  ChainTask task(std::size_t player, std::size_t first) const;

  std::string_view type() const override { return "polytope"; }
  double depth(std::span<const double> point) const override { return faces_.depth(point); }
  void project(ConstLaneSpan target, const Lanes& moving, LaneSpan x) const override;
  std::vector<double> random_point(Sequence& random) const override {
    return wander(faces_, inner_ball().centre, random);
  }

 private:
  Chain chain_;
  double squared_size_;
  std::vector<BandLine<double>> lines_;
  std::vector<Interval> viable_;
  Halfspaces faces_;
};

/// Chains of one length, one in each lane. They must outlive it.
class ChainGroup {
 public:
  explicit ChainGroup(const std::array<const ChainSet*, kLanes>& chains);

  ChainGroupTask task(std::size_t group, std::size_t first) const;

 private:
  std::array<ChainTask, kLanes> members_;
  std::vector<BandLine<Lanes>> lines_;
  LaneVector low_, high_;
};

/// Projects several chains of one length. See `Space::project`.
void project_chains(std::span<const ChainTask> tasks, ConstLaneSpan target, ConstLaneSpan moving, LaneSpan x);
void project_chains(std::span<const ChainGroupTask> tasks, ConstLaneSpan target, ConstLaneSpan moving,
                    LaneSpan x);

}  // namespace nashlag
