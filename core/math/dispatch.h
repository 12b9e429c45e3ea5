// A kernel file includes this first, and is then compiled by Highway once for each target.
#pragma once

#include <hwy/detect_compiler_arch.h>

#if HWY_ARCH_X86
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_EMU128 | HWY_SCALAR))
#elif HWY_ARCH_ARM_A64
#define HWY_DISABLED_TARGETS (~(NASHLAG_NEON_TARGETS | HWY_EMU128 | HWY_SCALAR))
// NEON is the baseline here, so the portable kernels must be asked for.
#define HWY_COMPILE_ALL_ATTAINABLE
// This turns off Highway's own dispatch, under which NEON would need the AES instructions too.
#define TOOLCHAIN_MISS_SYS_AUXV_H
#else
#define HWY_COMPILE_ONLY_SCALAR
#endif

// From Highway 1.0.4 on, the next bit is NEON without AES.
#define NASHLAG_NEON_TARGETS (HWY_NEON | HWY_NEON << 1)

// Of the target that is being compiled.
#define NASHLAG_WIDE_X86 (HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2)
#define NASHLAG_HAS_FMA (NASHLAG_WIDE_X86 || (HWY_TARGET & NASHLAG_NEON_TARGETS) != 0)

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "core/math/target.h"

namespace nashlag {

/// In the order of `SimdTarget`. A target that was not compiled is null.
template <class Kernel, class... Others>
Kernel pick_kernel(Kernel portable, Others... others) {
  const Kernel wanted = std::array<Kernel, 4>{portable, others...}[static_cast<std::size_t>(simd_target())];
  return wanted != nullptr ? wanted : portable;
}

}  // namespace nashlag

#define NASHLAG_KERNEL(name)                                                           \
  pick_kernel(HWY_CHOOSE_FALLBACK(name), HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name), \
              &HWY_STATIC_DISPATCH(name))
