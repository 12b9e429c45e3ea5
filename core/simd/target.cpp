#include "core/simd/target.h"

#include <hwy/targets.h>

#include <atomic>

namespace nashlag {
namespace {

std::atomic<SimdTarget>& chosen_target() {
  static std::atomic<SimdTarget> target = supported_simd_targets().front();
  return target;
}

}  // namespace

SimdTarget detail::simd_target() { return chosen_target().load(std::memory_order_relaxed); }

std::vector<SimdTarget> supported_simd_targets() {
  std::vector<SimdTarget> targets;
  if ((hwy::SupportedTargets() & HWY_AVX3) != 0) targets.push_back(SimdTarget::kAvx512);
  if ((hwy::SupportedTargets() & HWY_AVX2) != 0) targets.push_back(SimdTarget::kAvx2);
  targets.push_back(SimdTarget::kPortable);
  return targets;
}

void pin_simd_target(SimdTarget target) { chosen_target() = target; }

std::string_view name_of(SimdTarget target) {
  return target == SimdTarget::kAvx512 ? "avx512" : target == SimdTarget::kAvx2 ? "avx2" : "portable";
}

}  // namespace nashlag
