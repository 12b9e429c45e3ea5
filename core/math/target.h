#pragma once

#include <string_view>
#include <vector>

#include "core/math/exact_arithmetic.h"
#include "nashlag/lanes.h"

namespace nashlag {

using detail::simd_target;
using detail::SimdTarget;

/// The targets that this machine can run, best first. All of them give the same bits.
std::vector<SimdTarget> supported_simd_targets();

/// Holds for the whole process. `target` must be supported.
void pin_simd_target(SimdTarget target);

std::string_view name_of(SimdTarget target);

}  // namespace nashlag
