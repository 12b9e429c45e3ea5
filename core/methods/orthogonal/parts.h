// What the parts of `orthogonal` have in common. Those that work on one player at a time are defined in their
// headers, since only inlined code takes the instructions of `vectorized`.
#pragma once

#include <cstdint>
#include <functional>

#include "core/math/lane_access.h"

namespace nashlag::orthogonal {

/// `Learner::remember`, so that a `Player` saves a part's state too.
using Remember = std::function<LaneSpan(std::size_t)>;

inline Lanes larger(const Lanes& a, const Lanes& b) { return where(a - b, a, b); }
inline Lanes smaller(const Lanes& a, const Lanes& b) { return where(a - b, b, a); }
inline Lanes within_unit(const Lanes& value) { return clipped(value, 0.0, 1.0); }

/// `otherwise` unless the denominator is positive.
inline Lanes ratio(const Lanes& numerator, const Lanes& denominator, const Lanes& otherwise) {
  return where(denominator, numerator / denominator, otherwise);
}

/// Assigns in the lanes where `test` is positive.
inline void set_where(const Lanes& test, Lanes& to, const Lanes& value) { to = where(test, value, to); }

/// 1 where a cost came. One that did not is NaN.
inline Lanes came(const Lanes& cost) { return where(1 + 0 * cost, 1, 0); }

/// Counts are kept as doubles, so that they can stand in lanes.
inline std::size_t whole(double count) { return static_cast<std::size_t>(static_cast<std::int64_t>(count)); }

inline Lanes remainder_of(const Lanes& count, std::size_t divisor) {
  Lanes rest;
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    rest[lane] = static_cast<double>(whole(count[lane]) % divisor);
  return rest;
}

}  // namespace nashlag::orthogonal
