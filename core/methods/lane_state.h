// For methods that keep all their state in lanes, and change it only in some.
#pragma once

#include <cstdint>
#include <functional>

#include "core/math/lane_access.h"

namespace nashlag {

/// `Learner::remember`, so that a `Player` saves a part's state too.
using Remember = std::function<LaneSpan(std::size_t)>;

inline Lanes smaller(const Lanes& a, const Lanes& b) { return where(a - b, b, a); }

/// `otherwise` unless the denominator is positive.
inline Lanes ratio(const Lanes& numerator, const Lanes& denominator, const Lanes& otherwise) {
  return where(denominator, numerator / denominator, otherwise);
}

/// Assigns in the lanes where `test` is positive.
inline void set_where(const Lanes& test, Lanes& to, const Lanes& value) { to = where(test, value, to); }

/// Counts are kept as doubles, so that they can stand in lanes.
inline std::size_t whole(double count) { return static_cast<std::size_t>(static_cast<std::int64_t>(count)); }

}  // namespace nashlag
