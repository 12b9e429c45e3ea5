#pragma once

#include <cstddef>

namespace nashlag {

/// That so many tosses of a fair coin give at most that many heads.
double chance_of_at_most(std::size_t heads, std::size_t tosses);

/// The value that Student's t exceeds with that chance, to three decimals.
double student_point(double degrees, double tail);

}  // namespace nashlag
