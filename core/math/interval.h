// Interval arithmetic. Each result is widened by more than its rounding, so it holds every true value.
#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace nashlag {

struct Interval {
  double low;
  double high;

  double width() const { return high - low; }
  double middle() const { return low / 2 + high / 2; }
  double magnitude() const { return std::max(-low, high); }
};

inline constexpr Interval kWholeLine = {-HUGE_VAL, HUGE_VAL};

/// Moves each end outward by this share of itself, so 0 stays 0. An end that is NaN could be anywhere.
inline Interval widened(double low, double high, double share = 0x1p-51) {
  return {std::isnan(low) ? -HUGE_VAL : std::min(low * (low < 0 ? 1 + share : 1 - share), DBL_MAX),
          std::isnan(high) ? HUGE_VAL : std::max(high * (high < 0 ? 1 - share : 1 + share), -DBL_MAX)};
}

inline Interval operator-(const Interval& a) { return {-a.high, -a.low}; }
inline Interval operator+(const Interval& a, const Interval& b) {
  return widened(a.low + b.low, a.high + b.high);
}
inline Interval operator-(const Interval& a, const Interval& b) { return a + -b; }

inline Interval operator*(const Interval& a, const Interval& b) {
  // An infinite end stands for finite values, so 0 times it is 0.
  const auto times = [](double x, double y) { return x == 0 || y == 0 ? 0 : x * y; };
  const auto [low, high] =
      std::minmax({times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high)});
  return widened(low, high);
}

/// Of the values other than 0.
inline Interval reciprocal(const Interval& a) {
  if (a.low < 0 && a.high > 0) return kWholeLine;
  return widened(a.high == 0 ? -HUGE_VAL : 1 / a.high, a.low == 0 ? HUGE_VAL : 1 / a.low);
}

inline Interval absolute(const Interval& a) { return {std::max({a.low, -a.high, 0.0}), a.magnitude()}; }
inline Interval exactly(double value) { return {value, value}; }

}  // namespace nashlag
