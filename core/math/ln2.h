#pragma once

namespace nashlag {

// log(2) as the sum of two doubles, so that taking many of it from a number loses no digits.
inline constexpr double kLn2High = 0x1.62e42fefa39efp-1;
inline constexpr double kLn2Low = 0x1.abc9e3b39803fp-56;

}  // namespace nashlag
