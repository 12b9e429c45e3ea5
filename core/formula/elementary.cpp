#include "core/formula/elementary.h"

#include <numbers>

#include "core/math/lane_access.h"

namespace nashlag::formula {
namespace {

/// Of 1 + y / ((n + 1)(n + 2)) + y^2 / ((n + 1) ... (n + 4)) + ..., which is exact to rounding for |y| <= 0.7.
Lanes factorial_series(const Lanes& y, int n) {
  Lanes sum = 1;
  for (int m = n + 16; m > n; m -= 2) sum = 1 + sum * y * (1.0 / (m * (m - 1)));
  return sum;
}

}  // namespace

Lanes power_of(const Lanes& base, const Lanes& exponent) {
  Lanes result;
  vectorized([&] { result = exp(where(exponent * exponent, exponent * log(base), 0 * (base + exponent))); });
  return result;
}

Lanes tanh_of(const Lanes& x) {
  Lanes result;
  vectorized([&] {
    const Lanes size = where(x, x, 0 - x);
    const Lanes far = 1 - 2 / (exp(2 * size) + 1);
    const Lanes near = x * factorial_series(x * x, 1) / factorial_series(x * x, 0);
    result = where(size - 0.8, where(x, far, 0 - far), near);
  });
  return result;
}

Lanes sine_of(const Lanes& x, double quarters) {
  // pi / 2 in three parts. The first two are so short that their multiples are exact.
  constexpr double kHigh = 0x1.921fb544p0;
  constexpr double kMiddle = 0x1.0b4611a6p-34;
  constexpr double kLow = 0x1.3198a2e037073p-69;
  Lanes result;
  vectorized([&] {
    const Lanes turns = nearest_whole(x * (2 / std::numbers::pi));
    const Lanes exact = x - turns * kHigh - turns * kMiddle - turns * kLow;
    // Where x is too large to have a phase, the result must still be a sine.
    const Lanes rest = where(exact * exact - 1, 0 * x, exact);
    // The quadrant is 2 * half + odd.
    const Lanes pairs = nearest_whole((turns + quarters) / 2 - 0.25);
    const Lanes odd = turns + quarters - 2 * pairs;
    const Lanes half = pairs - 2 * nearest_whole(pairs / 2 - 0.25);
    const Lanes square = 0 - rest * rest;
    const Lanes value = where(odd, factorial_series(square, 0), rest * factorial_series(square, 1));
    result = where(half, 0 - value, value);
  });
  return result;
}

}  // namespace nashlag::formula
