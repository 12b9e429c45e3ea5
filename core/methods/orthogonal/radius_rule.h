#pragma once

#include <algorithm>

#include "core/methods/orthogonal/demodulator.h"
#include "core/sets/set_types.h"

namespace nashlag::orthogonal {

/// Chooses delta. It falls by the clock, alike for all players, unless a player's noise sets a floor under it.
///
/// Whole periods show the noise on their spare columns. With costs missing, those also hold the errors of
/// filling in. So now and then all players are quiet for a period, and whatever still varies is noise.
class RadiusRule {
 public:
  RadiusRule(const Space& space, const Layout& layout, const Remember& remember);

  /// Of the period with that number, in an epoch with that floor.
  Lanes radius(const Slice& player, const Lanes& number, const Lanes& floor) const;
  /// Positive where a period is no good for a gradient, since the noise would drown it.
  Lanes below_noise(const Slice& player, const Lanes& number, const Lanes& radius) const;

  void observe(const Slice& player, const Lanes& number, const Reading& reading);
  /// The variance of that reading's gradient, summed over its coordinates.
  Lanes scatter(const Slice& player, const Lanes& radius, const Reading& reading) const;
  /// The floor for an epoch that starts after k iterations.
  Lanes floor(const Slice& player, double k, const Lanes& inverse_curvature);

 private:
  // As shares of the inner radius.
  static constexpr double kFirst = 0.1;
  static constexpr double kLeast = 3e-8;
  static constexpr double kQuiet = 1e-13;
  static constexpr double kMost = 0.5;
  /// As a share of the set's magnitude, so that rounding does not swallow it far from 0.
  static constexpr double kLeastFarOut = 1e-13;

  static constexpr std::size_t kQuietEvery = 32;
  static constexpr std::size_t kFirstQuiet = 2;
  /// A quiet period still varies by its radius times the slopes, which are taken as up to this many own
  /// gradients.
  static constexpr double kLeakage = 100;
  /// A floor must be this many times the least radius to count. Below that it is rounding.
  static constexpr double kLeastFloor = 10;
  /// A period counts if its radius was at least this share of the present floor.
  static constexpr double kLeastShareOfFloor = 0.25;

  /// How much of a reading enters the noise. A far lower reading ends it at once, but for a limit on its fall.
  static constexpr double kNoiseRate = 0.2;
  static constexpr double kMostOverReading = 30;
  static constexpr double kFastestFall = 1.0 / 64;
  static constexpr double kFastestFallWhenQuiet = 1e-6;
  static constexpr double kRounding = 2e-16;
  /// Where all costs of a period are equal, they are rounded more coarsely than the radius can show.
  static constexpr double kRiseWhenConstant = 16;

  /// The inverse curvature is kept within these multiples of the inner radius over the size of the first
  /// gradients.
  static constexpr double kLeastInverseCurvature = 0.5;
  static constexpr double kMostInverseCurvature = 12;
  static constexpr double kFirstGradients = 4;

  static Lanes is_quiet(const Lanes& number) {
    const Lanes off = remainder_of(number, kQuietEvery) - kFirstQuiet;
    return where(off * off, 0, 1);
  }

  void blend_noise(std::size_t i, const Lanes& counts, const Lanes& measured, double fastest_fall);
  void observe_quiet(std::size_t i, const Lanes& quiet, const Reading& reading);

  struct Scale {
    double inner;  ///< r.
    double least;  ///< The radius at which the clock stops.
  };

  const Space& space_;
  Layout layout_;
  std::vector<Scale> scales_;
  // By player.
  LaneSpan noise_;  ///< The variance of a cost's error.
  LaneSpan floor_;  ///< The latest.
  LaneSpan whole_;  ///< Whether the last period was.
  LaneSpan sizes_,
      counted_;  ///< The sum of the first squared gradients, and their number, by the share measured.
};

inline RadiusRule::RadiusRule(const Space& space, const Layout& layout, const Remember& remember)
    : space_(space),
      layout_(layout),
      noise_(remember(space.players().size())),
      floor_(remember(space.players().size())),
      whole_(remember(space.players().size())),
      sizes_(remember(space.players().size())),
      counted_(remember(space.players().size())) {
  for (const SetPtr& set : space.sets()) {
    const Ball& ball = set->inner_ball();
    scales_.push_back({ball.radius, std::clamp(kLeastFarOut * magnitude_of(ball), kLeast * ball.radius,
                                               kFirst * ball.radius)});
  }
}

inline Lanes RadiusRule::radius(const Slice& player, const Lanes& number, const Lanes& floor) const {
  const Scale& scale = scales_[player.index];
  // It halves with each pair of periods.
  Lanes halvings;
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    halvings[lane] = static_cast<double>(std::int64_t{1} << std::min<std::size_t>(whole(number[lane]) / 2, 62));
  const Lanes clock = kFirst * scale.inner / halvings;
  return where(is_quiet(number), kQuiet * scale.inner, larger(larger(clock, scale.least), floor));
}

inline Lanes RadiusRule::below_noise(const Slice& player, const Lanes& number, const Lanes& radius) const {
  return where(is_quiet(number), 1, kLeastShareOfFloor * floor_[player.index] - radius);
}

inline void RadiusRule::blend_noise(std::size_t i, const Lanes& counts, const Lanes& measured,
                                    double fastest_fall) {
  const Lanes old = noise_[i];
  const Lanes blend = smaller(old + kNoiseRate * (measured - old), kMostOverReading * measured);
  set_where(counts, noise_[i], where(old, larger(blend, fastest_fall * old), measured));
}

inline void RadiusRule::observe_quiet(std::size_t i, const Lanes& quiet, const Reading& reading) {
  const double leakage = kLeakage * kQuiet * scales_[i].inner;
  const Lanes measured = larger(reading.variance - leakage * leakage * ratio(sizes_[i], counted_[i], 0), 0);
  // It misses coarse rounding, so it may lower the noise only where the spare columns cannot tell.
  const Lanes missing = layout_.shared ? Lanes(1) : Lanes(layout_.period - reading.count);
  blend_noise(i, where(reading.count - 1, quiet * where(measured - noise_[i], 1, missing), 0), measured,
              kFastestFallWhenQuiet);
}

inline void RadiusRule::observe(const Slice& player, const Lanes& number, const Reading& reading) {
  const std::size_t i = player.index;
  const Lanes is_whole = where(1 - reading.used, 0, 1);
  const Lanes is_constant = where(reading.variance, 0, is_whole);
  if (!layout_.shared)
    blend_noise(i, (is_whole - is_constant) * whole_[i] * remainder_of(number, 2), reading.noise, kFastestFall);
  set_where(reading.count, whole_[i], is_whole);
  observe_quiet(i, is_quiet(number), reading);
  set_where(is_constant * counted_[i] * (kMost * scales_[i].inner - floor_[i]), noise_[i],
            kRiseWhenConstant * noise_[i]);
  // Rounding is so regular that the spare columns may miss it.
  const Lanes rounding = kRounding * reading.level;
  noise_[i] = larger(noise_[i], rounding * rounding);

  const Lanes early = where(kFirstGradients - counted_[i], reading.used * reading.size, 0);
  sizes_[i] += where(early, early, 0);
  counted_[i] += where(early, reading.used, 0);
}

inline Lanes RadiusRule::scatter(const Slice& player, const Lanes& radius, const Reading& reading) const {
  if (layout_.shared) return reading.scatter;
  const std::size_t intrinsic_dimension = space_.intrinsic_dimension(player);
  return intrinsic_dimension * intrinsic_dimension * noise_[player.index] / (radius * radius * layout_.period);
}

/// The noise moves the point by about sigma sqrt(n / k) / (curvature delta). The floor makes delta as large as
/// that.
inline Lanes RadiusRule::floor(const Slice& player, double k, const Lanes& inverse_curvature) {
  const std::size_t i = player.index;
  const Scale& scale = scales_[i];
  const Lanes usual = scale.inner * sqrt(ratio(counted_[i], sizes_[i], 0));
  const Lanes trusted =
      smaller(larger(inverse_curvature, kLeastInverseCurvature * usual), kMostInverseCurvature * usual);
  const Lanes balanced =
      sqrt(sqrt(noise_[i] * space_.intrinsic_dimension(player) / std::max(k, 1.0)) * trusted);
  floor_[i] = smaller(where(balanced - kLeastFloor * kLeast * scale.inner, balanced, 0), kMost * scale.inner);
  return floor_[i];
}

}  // namespace nashlag::orthogonal
