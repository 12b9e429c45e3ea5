// `robust`, and its ten constants. docs/robust.md has the method on one page.
#pragma once

#include <cstdint>

#include "nashlag/method.h"

namespace nashlag {
namespace robust {

/// Columns that nobody plays. Four give the noise within about a third, and more would lengthen the period.
inline constexpr std::uint32_t kSpares = 4;
/// In pairs. A longer period would leave fewer than 200 steps in 1e5 iterations.
inline constexpr std::uint32_t kLongestPeriod = 256;

/// They are `Lanes` so that bench/robust_constants.cpp can vary them.
struct Constants {
  Lanes margin = 3;                 ///< How many times its usual size a number must be, to count.
  Lanes rate = 1.0 / 3;             ///< How much of a change one window may decide.
  Lanes agreement = 0.5;            ///< Between two gradients, for steps of about 3/4 of the best length.
  Lanes optimism = 1.5;             ///< 1 is the textbook value, which the relaxation weakens.
  Lanes relaxation = 0.8;           ///< Stops short of a boundary, where a cost such as log x is steep.
  Lanes longest_window = 1.0 / 32;  ///< Of the iterations so far: ill-conditioned games need tens of steps.
  Lanes width = 200;                ///< Weighs noise against bias. Quadratic games would like more.
  Lanes resolution = 1e-6;          ///< Smaller shares of a move or of a cost are taken for rounding.
};

std::unique_ptr<Learner> make(const LearnerSetup& setup, const Constants& constants);

}  // namespace robust

MethodType robust_type();

}  // namespace nashlag
