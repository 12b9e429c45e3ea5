// A kernel file includes this first, and is then compiled by Highway once for each target.
#pragma once

#include <hwy/detect_compiler_arch.h>

#if HWY_ARCH_X86
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_EMU128 | HWY_SCALAR))
#else
#define HWY_COMPILE_ONLY_SCALAR
#endif

// Of the target that is being compiled.
#define NASHLAG_WIDE_X86 (HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2)
#define NASHLAG_HAS_FMA (NASHLAG_WIDE_X86 || HWY_TARGET == HWY_NEON)

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "core/simd/target.h"

namespace nashlag {

template <class Kernel>
Kernel pick_kernel(Kernel portable, std::type_identity_t<Kernel> avx2, std::type_identity_t<Kernel> avx512) {
  const SimdTarget target = simd_target();
  const Kernel wanted = target == SimdTarget::kAvx512 ? avx512 : target == SimdTarget::kAvx2 ? avx2 : portable;
  return wanted != nullptr ? wanted : portable;
}

}  // namespace nashlag

#define NASHLAG_KERNEL(name) \
  pick_kernel(&HWY_STATIC_DISPATCH(name), HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name))
