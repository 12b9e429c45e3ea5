// exp, log and sqrt on `Lanes`, for any argument.
#include "core/simd/dispatch.h"

#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd/lane_math.cpp"
#include <hwy/foreach_target.h>

#include "core/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

void exp_kernel(const Lanes& in, Lanes& out) {
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    const Vector x = load(in, part);
    const Vector inside = clip(x, splat(-kExpLimit), splat(kExpLimit));
    Vector y = exp_in_range(inside);
    const Mask large = hn::Gt(x, inside);
    if (!hn::AllFalse(Doubles(), large)) {
      y = hn::IfThenElse(large, y * exp_in_range(min_of(x - inside, splat(kExpLimit))), y);
    }
    store(hn::IfThenElse(hn::IsNaN(x), x, hn::IfThenZeroElse(hn::Lt(x, inside), y)), out, part);
  }
}

void log_kernel(const Lanes& in, Lanes& out) {
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    const Vector x = load(in, part);
    Vector y = hn::IfThenElse(hn::Lt(x, splat(kInfinity)), log_in_range(x), x);
    y = hn::IfThenElse(hn::Lt(x, splat(std::numeric_limits<double>::min())), splat(-kInfinity), y);
    store(hn::IfThenElse(hn::Lt(x, splat(0)), splat(std::numeric_limits<double>::quiet_NaN()), y), out, part);
  }
}

void sqrt_kernel(const Lanes& in, Lanes& out) {
  for (std::size_t part = 0; part < kLanes; part += kWidth) store(hn::Sqrt(load(in, part)), out, part);
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nashlag {

Lanes exp(const Lanes& x) {
  Lanes y;
  NASHLAG_KERNEL(exp_kernel)(x, y);
  return y;
}

Lanes log(const Lanes& x) {
  Lanes y;
  NASHLAG_KERNEL(log_kernel)(x, y);
  return y;
}

Lanes sqrt(const Lanes& x) {
  Lanes y;
  NASHLAG_KERNEL(sqrt_kernel)(x, y);
  return y;
}

}  // namespace nashlag
#endif
