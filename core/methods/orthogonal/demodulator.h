#pragma once

#include "core/methods/orthogonal/codes.h"
#include "core/methods/orthogonal/parts.h"

namespace nashlag::orthogonal {

/// What one period told a player, besides its gradient.
struct Reading {
  Lanes count;     ///< Of the costs that came.
  Lanes level;     ///< One of them, or 0.
  Lanes variance;  ///< Of those costs, if there are two.
  Lanes used;      ///< The share of the period's costs that went into the gradient.
  Lanes age;       ///< How many periods older the gradient is, for the costs that were filled in.
  Lanes size;      ///< The gradient's squared length.
  // From the columns that nobody plays.
  Lanes noise;    ///< The variance of a cost's error, if this period and the one before are a whole pair.
  Lanes scatter;  ///< The variance of the gradient, summed over its coordinates.
};

/// Turns a period's costs into a gradient. It keeps the pattern of the costs about their level, per unit of
/// radius, and a missing cost keeps its last place in it. That error fades as play settles, so loss only slows
/// learning.
class Demodulator {
 public:
  Demodulator(const Space& space, const Codes& codes, const Remember& remember);

  /// `costs` are NaN where missing, and are overwritten. Where `unfit` is positive they are only counted.
  /// Writes the player's first `Space::intrinsic_dimension` entries of `gradient`.
  Reading read(const Slice& player, const Lanes& number, const Lanes& radius, const Lanes& unfit,
               LaneSpan costs, LaneSpan gradient);

 private:
  /// Leaves the new pattern in `costs`.
  void renew(LaneSpan pattern, const Lanes& radius, const Reading& reading, LaneSpan costs) const;
  void measure_noise(const Slice& player, const Lanes& radius, ConstLaneSpan columns, Reading& reading);

  const Space& space_;
  const Codes& codes_;
  LaneVector signs_;
  LaneSpan patterns_, spares_, ages_;  ///< By player.
};

}  // namespace nashlag::orthogonal
