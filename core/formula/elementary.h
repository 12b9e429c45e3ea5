// What formulas need beyond `exp`, `log` and `sqrt`. The bits are the same on every machine.
#pragma once

#include "nashlag/lanes.h"

namespace nashlag::formula {

/// For a base of at least 0. The error is about |exponent * log(base)| units in the last place.
Lanes power_of(const Lanes& base, const Lanes& exponent);
/// Within 4 units in the last place.
Lanes tanh_of(const Lanes& x);
/// sin(x + quarters * pi / 2), within 1e-15 up to |x| = 1e6, and within the rounding of x beyond.
Lanes sine_of(const Lanes& x, double quarters);

}  // namespace nashlag::formula
