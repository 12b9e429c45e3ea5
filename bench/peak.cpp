// The core's limit: independent fused multiply-adds on full vectors. An item is one operation on 8 lanes.
#include "core/math/dispatch.h"

#include "bench/benchmarks.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/peak.cpp"
#include <hwy/foreach_target.h>

#include "core/math/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

std::size_t multiply_add(Lanes& value) {
  constexpr std::size_t kChains = 12;
  constexpr std::size_t kLength = 1000;
  const Vector factor = load(value, 0);
  Several<kChains> sums;
#pragma GCC unroll 12
  for (std::size_t j = 0; j < kChains; ++j) sums[j] = splat(static_cast<double>(j));
  for (std::size_t i = 0; i < kLength * kLanes / kWidth; ++i) {
#pragma GCC unroll 12
    for (std::size_t j = 0; j < kChains; ++j) sums[j] = fused(sums[j], factor, factor);
  }
  Vector total = splat(0);
#pragma GCC unroll 12
  for (std::size_t j = 0; j < kChains; ++j) total += sums[j];
  store(total, value, 0);
  return kChains * kLength;
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nashlag::bench {

void add_peak() {
  add_on_every_target("peak/fma", [](benchmark::State& state) {
    std::size_t operations = 0;
    while (state.KeepRunning()) {
      Lanes value = 0.5;
      operations = NASHLAG_KERNEL(multiply_add)(value);
      benchmark::DoNotOptimize(value[0]);
    }
    return operations;
  });
}

}  // namespace nashlag::bench
#endif
