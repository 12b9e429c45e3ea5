// NaN marks a missing value, and sums are taken in a fixed order. A compiler that may ignore either would
// corrupt the tables without a sign.
#pragma once

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) || \
    defined(__RECIPROCAL_MATH__) || defined(__NO_SIGNED_ZEROS__)
#error "nashlag needs exact IEEE arithmetic: compile it without -ffast-math, -Ofast and the flags they imply"
#endif
