#include "core/math/target.h"

#include <hwy/targets.h>

#include <array>
#include <atomic>

namespace nashlag {

/// Before this is initialised it reads as the portable target, which gives the same bits.
std::atomic<SimdTarget> detail::chosen_simd_target = supported_simd_targets().front();

std::vector<SimdTarget> supported_simd_targets() {
  std::vector<SimdTarget> targets;
#if HWY_ARCH_X86
  if ((hwy::SupportedTargets() & HWY_AVX3) != 0) targets.push_back(SimdTarget::kAvx512);
  if ((hwy::SupportedTargets() & HWY_AVX2) != 0) targets.push_back(SimdTarget::kAvx2);
#elif HWY_ARCH_ARM_A64
  targets.push_back(SimdTarget::kNeon);
#endif
  targets.push_back(SimdTarget::kPortable);
  return targets;
}

void pin_simd_target(SimdTarget target) { detail::chosen_simd_target = target; }

std::string_view name_of(SimdTarget target) {
  constexpr std::array<std::string_view, 4> kNames = {"portable", "avx2", "avx512", "neon"};
  return kNames.at(static_cast<std::size_t>(target));
}

}  // namespace nashlag
