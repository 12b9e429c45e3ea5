// exp, log and sqrt on `Lanes`, for any argument.
#include "core/math/dispatch.h"

#include <limits>

#include "core/math/lane_math.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/math/lane_math.cpp"
#include <hwy/foreach_target.h>

#include "core/math/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

HWY_NOINLINE Vector exp_of_any(Vector x) {
  const Vector inside = clip(x, splat(-kExpLimit), splat(kExpLimit));
  const Vector y = exp_in_range(inside);
  const Vector large = y * exp_in_range(min_of(x - inside, splat(kExpLimit)));
  return hn::IfThenElse(hn::IsNaN(x), x,
                        hn::IfThenElse(hn::Gt(x, inside), large, hn::IfThenZeroElse(hn::Lt(x, inside), y)));
}

HWY_NOINLINE Vector log_of_any(Vector x) {
  Vector y = hn::IfThenElse(hn::Lt(x, splat(kInfinity)), log_in_range(x), x);
  y = hn::IfThenElse(hn::Lt(x, splat(std::numeric_limits<double>::min())), splat(-kInfinity), y);
  return hn::IfThenElse(hn::Lt(x, splat(0)), splat(std::numeric_limits<double>::quiet_NaN()), y);
}

/// `in_range` serves the arguments from `low` to `high`, which are nearly all.
template <class InRange>
HWY_INLINE void apply(ConstLaneSpan in, LaneSpan out, double low, double high, const InRange& in_range,
                      Vector (*of_any)(Vector)) {
  transform(in, out, [&]<std::size_t kCount>(const Several<kCount>& x) HWY_ATTR {
    Mask usual = hn::FirstN(Doubles(), kWidth);
#pragma GCC unroll 8
    for (std::size_t j = 0; j < kCount; ++j)
      usual = hn::And(usual, hn::And(hn::Ge(x[j], splat(low)), hn::Le(x[j], splat(high))));
    if (HWY_LIKELY(hn::AllTrue(Doubles(), usual))) return in_range(x);
    return several<kCount>([&](std::size_t j) HWY_ATTR { return of_any(x[j]); });
  });
}

HWY_FLATTEN void exp_kernel(ConstLaneSpan in, LaneSpan out) {
  apply(
      in, out, -kExpLimit, kExpLimit, [](const auto& x) HWY_ATTR { return exp_in_range(x); }, exp_of_any);
}

HWY_FLATTEN void log_kernel(ConstLaneSpan in, LaneSpan out) {
  apply(
      in, out, std::numeric_limits<double>::min(), std::numeric_limits<double>::max(),
      [](const auto& x) HWY_ATTR { return log_in_range(x); }, log_of_any);
}

void sqrt_kernel(const Lanes& in, Lanes& out) {
  for (std::size_t part = 0; part < kLanes; part += kWidth) store(hn::Sqrt(load(in, part)), out, part);
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nashlag {

void take_exps(LaneSpan values) { NASHLAG_KERNEL(exp_kernel)(values, values); }

void take_logs(LaneSpan values) { NASHLAG_KERNEL(log_kernel)(values, values); }

Lanes exp(const Lanes& x) {
  Lanes y;
  NASHLAG_KERNEL(exp_kernel)({&x, 1}, {&y, 1});
  return y;
}

Lanes log(const Lanes& x) {
  Lanes y;
  NASHLAG_KERNEL(log_kernel)({&x, 1}, {&y, 1});
  return y;
}

Lanes sqrt(const Lanes& x) {
  Lanes y;
  NASHLAG_KERNEL(sqrt_kernel)(x, y);
  return y;
}

}  // namespace nashlag
#endif
