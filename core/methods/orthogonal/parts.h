// What the parts of `orthogonal` have in common. Those that work on one player at a time are defined in their
// headers, since only inlined code takes the instructions of `vectorized`.
#pragma once

#include "core/methods/lane_state.h"

namespace nashlag::orthogonal {

inline Lanes larger(const Lanes& a, const Lanes& b) { return where(a - b, a, b); }
inline Lanes within_unit(const Lanes& value) { return clipped(value, 0.0, 1.0); }

/// 1 where a cost came. One that did not is NaN.
inline Lanes came(const Lanes& cost) { return where(1 + 0 * cost, 1, 0); }

inline Lanes remainder_of(const Lanes& count, std::size_t divisor) {
  Lanes rest;
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    rest[lane] = static_cast<double>(whole(count[lane]) % divisor);
  return rest;
}

}  // namespace nashlag::orthogonal
