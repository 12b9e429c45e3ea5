#pragma once

#include <utility>

#include "core/methods/orthogonal/parts.h"

namespace nashlag::orthogonal {

/// What an epoch showed of some coordinates that share a step. Changes are smoothed over most of a round trip.
struct Evidence {
  Lanes ended;  ///< Positive where there is any.
  Lanes share;  ///< The epoch's length over the round trip's.
  Lanes young;  ///< The epoch's length over the run's so far.
  // Sums of squares, over the coordinates.
  Lanes move;       ///< Of the change of the point that was held.
  Lanes response;   ///< Of the gradient's change, as far as the set lets it matter.
  Lanes agreement;  ///< The product of those two.
  Lanes change;     ///< Of the gradient's whole change.
  Lanes noise;      ///< What noise alone would put into that.
  Lanes size;       ///< Of the gradient.
  Lanes strayed;    ///< Of X less its running mean.
  Lanes walked;     ///< Of X's last step.
};

/// The step eta and what goes with it, for each block of coordinates. Time counts in round trips, so that one
/// rule serves every delay.
///
/// eta is steered so that eta |change of gradient| / |change of point| meets a target. How well those two
/// changes agree tells a slope to descend from a rotation, and so sets the target, the optimism and the
/// momentum. Once noise hides them, eta instead grows while X drifts like a random walk, and shrinks while it
/// is pulled back.
class StepRule {
 public:
  /// How quickly X's running mean follows, for that `Evidence::young`.
  static Lanes mean_rate(const Lanes& young) { return smaller(10 * young, 0.5); }

  /// `widths` are half of each block's extent.
  StepRule(std::vector<double> widths, const Remember& remember);

  void adapt(std::size_t block, const Evidence& seen);

  /// eta: how far a gradient moves X in a round trip, without optimism. 0 until there has been a gradient.
  const Lanes& step(std::size_t block) const { return steps_[block]; }
  /// The share of eta by which play leads X.
  Lanes optimism(std::size_t block) const;
  /// The share of its velocity that X keeps. It is negative in a rotation, and where `uphill` is positive.
  Lanes momentum(std::size_t block, const Lanes& uphill) const;
  /// How strongly X is drawn to its running mean. Under noise the steps are too short for optimism to damp a
  /// rotation.
  Lanes anchoring(std::size_t block) const;

 private:
  // These numbers were settled together, by a search over many games. A change needs new games to judge it.

  /// The first step is at most this share of a width, and that limit grows at this rate.
  static constexpr double kFirstStep = 0.4;
  static constexpr double kRamp = 0.55;
  /// In widths. The projection of a further target would lose precision.
  static constexpr double kLongestStep = 1e4;
  /// Changes below this share of a width are rounding.
  static constexpr double kResolution = 1e-7;
  /// A gradient is steady if it changes by less than this share.
  static constexpr double kSteady = 1e-3;

  /// The targets. A rotation bears more when a round trip has many steps.
  static constexpr double kTargetOnSlope = 0.82;
  static constexpr double kTargetInRotation = 0.46;
  static constexpr double kGainOfManySteps = 0.55;
  /// A rotation fixes only the product of two players' steps, so the one with the long step gives way.
  static constexpr double kGivingWay = 0.06;

  /// Near the target, eta must hardly follow: in time with a rotation, it would pump it up.
  static constexpr double kFollowNear = 0.15;
  static constexpr double kFollowFarUp = 1.5;
  static constexpr double kFollowFarDown = 0.6;
  static constexpr double kFastestRise = 0.9;
  static constexpr double kFastestFall = 2;
  /// It follows more eagerly in the first round trips, and less if one epoch is all the evidence of a trip.
  static constexpr double kEagerness = 20;
  static constexpr double kEagerTrips = 12;
  static constexpr double kDoubtOfOneHold = 2;

  static constexpr double kOptimismOnSlope = 0.28;
  static constexpr double kMomentumOnSlope = 0.85;
  static constexpr double kMomentumUphill = -0.65;  ///< As a share of that.
  static constexpr double kMomentumInRotation = -0.14;
  /// Momentum starts at this alignment, and is full at twice that.
  static constexpr double kAlignmentForMomentum = 0.4;
  /// This much travel halves it.
  static constexpr double kHalvingTravel = 40;

  /// How quickly each sum fades.
  static constexpr double kSecantFade = 0.4;
  static constexpr double kAlignmentFade = 0.05;
  static constexpr double kNoiseFade = 0.5;

  static constexpr double kNoiseMargin = 1.4;
  /// X counts as pulled back if it strays less than this share of what its steps would add up to.
  static constexpr double kDriftTarget = 0.35;
  static constexpr double kDriftRate = 8;
  static constexpr double kAnchoring = 0.3;

  /// From 0 for a rotation to 1 for a slope.
  Lanes alignment(std::size_t block) const { return within_unit(ratio(agreement_[block], weight_[block], 0)); }
  /// The share of the gradient's changes that noise explains, up to 1.
  Lanes noisy(std::size_t block) const;

  /// Returns 0 where the changes are lost in rounding, and 1 elsewhere.
  Lanes absorb(std::size_t block, const Evidence& seen);
  // Each is the growth of log eta that it asks for.
  Lanes by_secant(std::size_t block, const Evidence& seen) const;
  Lanes by_drift(std::size_t block, const Evidence& seen) const;
  /// After a steep start, the step can be too short to move at all.
  Lanes by_standstill(std::size_t block, const Evidence& seen) const;

  std::vector<double> widths_;
  LaneSpan steps_;
  LaneSpan trips_;     ///< Since the first gradient.
  LaneSpan steepest_;  ///< The longest gradient so far.
  LaneSpan travel_;    ///< The sum of the squared moves, in widths. It has no bound if play keeps circling.
  // Fading sums of the evidence.
  LaneSpan moves_, responses_, agreement_, weight_, changes_, noise_, strayed_, walked_;
};

inline StepRule::StepRule(std::vector<double> widths, const Remember& remember) : widths_(std::move(widths)) {
  for (LaneSpan* state : {&steps_, &trips_, &steepest_, &travel_, &moves_, &responses_, &agreement_, &weight_,
                          &changes_, &noise_, &strayed_, &walked_})
    *state = remember(widths_.size());
}

inline Lanes StepRule::noisy(std::size_t block) const {
  return smaller(ratio(kNoiseMargin * noise_[block], changes_[block], 0), 1);
}

/// Optimism passes noise on to play, so under noise it is kept only where a rotation has been seen.
inline Lanes StepRule::optimism(std::size_t block) const {
  const Lanes circling = within_unit(1 - 2 * alignment(block)) * weight_[block] / (weight_[block] + 1);
  return 1 - (1 - kOptimismOnSlope) * larger(alignment(block), noisy(block) * (1 - circling));
}

inline Lanes StepRule::momentum(std::size_t block, const Lanes& uphill) const {
  const Lanes slope = alignment(block);
  const Lanes earned = within_unit(slope / kAlignmentForMomentum - 1) * (1 - noisy(block)) /
                       (1 + travel_[block] / kHalvingTravel);
  return kMomentumOnSlope * earned * where(uphill, kMomentumUphill, 1) + kMomentumInRotation * (1 - slope);
}

inline Lanes StepRule::anchoring(std::size_t block) const { return kAnchoring * noisy(block); }

inline Lanes StepRule::absorb(std::size_t block, const Evidence& seen) {
  const auto fade = [&](LaneSpan sums, const Lanes& rate, const Lanes& more) {
    set_where(seen.ended, sums[block], (1 - rate) * sums[block] + more);
  };
  const Lanes secant_rate = kSecantFade * seen.share / (1 + kSecantFade * seen.share);
  fade(moves_, secant_rate, seen.move);
  fade(responses_, secant_rate, seen.response);
  fade(changes_, kNoiseFade * seen.share, seen.change);
  fade(noise_, kNoiseFade * seen.share, seen.noise);
  const Lanes drift_rate = mean_rate(seen.young);
  fade(strayed_, drift_rate, drift_rate * seen.strayed);
  fade(walked_, drift_rate, seen.walked);
  set_where(seen.ended, steepest_[block], larger(steepest_[block], sqrt(seen.size)));

  const double width = widths_[block];
  const Lanes motion = moves_[block] + steps_[block] * responses_[block] * steps_[block];
  const Lanes resolved = where(motion - kResolution * kResolution * width * width, 1, 0);
  const Lanes signal = 1 - noisy(block);
  // Each trip counts alike, however small its moves have become.
  const Lanes unit = ratio(resolved * signal, sqrt(moves_[block]) * sqrt(responses_[block]), 0);
  const Lanes alignment_rate = kAlignmentFade * seen.share * resolved * signal;
  fade(agreement_, alignment_rate, unit * seen.agreement);
  fade(weight_, alignment_rate, unit * sqrt(seen.move) * sqrt(seen.response));
  fade(travel_, 0, signal * seen.move / (width * width));
  return resolved;
}

inline Lanes StepRule::by_secant(std::size_t block, const Evidence& seen) const {
  const double width = widths_[block];
  const double tiny = 1e-6 * kResolution * kResolution * width * width;
  const Lanes step = steps_[block];
  const Lanes slope = alignment(block);
  const Lanes target =
      slope * kTargetOnSlope + (1 - slope) * kTargetInRotation * (1 + kGainOfManySteps * (1 - seen.share));
  const Lanes secant = sqrt((step * responses_[block] * step + tiny) / (moves_[block] + tiny));
  const Lanes miss =
      log(target / secant) -
      kGivingWay * (1 - slope) * log(clipped(Lanes(step * steepest_[block] / width), 1.0, kLongestStep));
  const Lanes eager = (1 + kEagerness / (1 + trips_[block] / kEagerTrips)) / (1 + kDoubtOfOneHold * seen.share);
  const Lanes follow = kFollowNear + miss * where(miss, kFollowFarUp, -kFollowFarDown);
  return seen.share * clipped(Lanes(eager * follow * miss), -kFastestFall, kFastestRise);
}

inline Lanes StepRule::by_drift(std::size_t block, const Evidence& seen) const {
  const Lanes expected = kDriftTarget * walked_[block];
  const Lanes miss = ratio(strayed_[block] - expected, strayed_[block] + expected, -0.5);
  return smaller(kDriftRate * seen.young, seen.share) * miss;
}

inline Lanes StepRule::by_standstill(std::size_t block, const Evidence& seen) const {
  const Lanes too_short = kResolution * widths_[block] - steps_[block] * sqrt(seen.size);
  return where(too_short, where(kSteady * kSteady * seen.size - seen.change, kFastestRise * seen.share, 0), 0);
}

inline void StepRule::adapt(std::size_t block, const Evidence& seen) {
  const Lanes resolved = absorb(block, seen);
  const Lanes noise = noisy(block);
  const Lanes growth = where(resolved, (1 - noise) * by_secant(block, seen) + noise * by_drift(block, seen),
                             by_standstill(block, seen));
  const double width = widths_[block];
  const Lanes ramp = ratio(kFirstStep * width * exp(smaller(kRamp * trips_[block], 300)), steepest_[block], 0);
  const Lanes step = where(steps_[block], smaller(steps_[block] * exp(growth), ramp), ramp);
  set_where(seen.ended, steps_[block], smaller(step, ratio(kLongestStep * width, sqrt(seen.size), step)));
  set_where(seen.ended, trips_[block], trips_[block] + seen.share);
}

}  // namespace nashlag::orthogonal
