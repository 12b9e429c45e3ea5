#pragma once

#include "core/methods/orthogonal/step_rule.h"
#include "nashlag/space.h"

namespace nashlag::orthogonal {

/// The epochs whose last period has just been read.
struct EndedEpochs {
  explicit EndedEpochs(const Space& space);

  LaneVector point, gradient;  ///< By coordinate.
  // By player.
  LaneVector length;   ///< In periods that were used; 0 where no epoch ended.
  LaneVector trip;     ///< The periods from its start until the answer to it is played.
  LaneVector scatter;  ///< The variance of the gradient, summed over its coordinates.
};

/// Optimistic steps with momentum: X takes each epoch's share of a round trip's step, and play leads it along
/// the newest gradient.
class Descent {
 public:
  Descent(const Space& space, ConstLaneSpan start, const Remember& remember);

  /// `now` is the number of periods played.
  void step(const EndedEpochs& epochs, double now);

  /// The point to play around.
  ConstLaneSpan extrapolated() const { return extrapolated_; }
  /// What the present steps would add up to over `now` periods. Under noise it settles near 1 / curvature.
  Lanes inverse_curvature(const Slice& player, double now) const;

 private:
  /// Coordinates that share a step: one of a box, whose projection lets each have its own, or else all of a
  /// set.
  struct Block : Slice {
    std::size_t player;
    double width;
  };

  static std::vector<Block> blocks_of(const Space& space);
  std::vector<double> widths() const;

  /// Sets `point` to the projection of X, moved by the optimism.
  void extrapolate_into(const EndedEpochs& epochs, LaneSpan point);
  Evidence weigh(const Block& block, const EndedEpochs& epochs, double now);
  void set_target(const Block& block, const EndedEpochs& epochs, double now);
  /// Moves X to `moved_`.
  void settle(const Block& block, const EndedEpochs& epochs, double now);

  const Space& space_;
  std::vector<Block> blocks_;
  std::vector<std::size_t> first_blocks_;  ///< By player, and one past the last.
  StepRule rule_;
  LaneSpan rates_, walked_;  ///< By block: the step per period, and the squared length of the last.
  // By coordinate.
  LaneSpan x_, extrapolated_, mean_, velocity_;
  LaneSpan last_point_, last_gradient_;  ///< Of the epoch before.
  LaneSpan move_, response_, change_;    ///< Smoothed.
  LaneVector target_, moved_;
};

}  // namespace nashlag::orthogonal
