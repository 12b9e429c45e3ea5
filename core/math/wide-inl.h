// All the lanes as one value, for a kernel whose steps wait on each other: the parts of a narrow target then
// fill each other's gaps. Compiled once per target.
#if defined(NASHLAG_WIDE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef NASHLAG_WIDE_INL_H
#undef NASHLAG_WIDE_INL_H
#else
#define NASHLAG_WIDE_INL_H
#endif

#include "core/math/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

struct Wide {
  Several<kParts> parts;

  Wide() = default;
  HWY_INLINE Wide(const Several<kParts>& values) : parts(values) {}
  HWY_INLINE Wide(double x) : parts(several<kParts>([x](std::size_t) HWY_ATTR { return splat(x); })) {}
  HWY_INLINE Wide(const Lanes& x)
      : parts(several<kParts>([&x](std::size_t p) HWY_ATTR { return load(x, p * kWidth); })) {}
};

template <class Operation, class... Operands>
HWY_INLINE Wide by_part(const Operation& operation, const Operands&... operands) {
  return several<kParts>([&](std::size_t p) HWY_ATTR { return operation(operands.parts[p]...); });
}

HWY_INLINE void store(const Wide& x, Lanes& to) {
#pragma GCC unroll 8
  for (std::size_t p = 0; p < kParts; ++p) store(x.parts[p], to, p * kWidth);
}

#define NASHLAG_BY_PART(name, result)                                         \
  HWY_INLINE Wide name(const Wide& x, const Wide& y) {                        \
    return by_part([](Vector a, Vector b) HWY_ATTR { return result; }, x, y); \
  }

NASHLAG_BY_PART(plus, hn::Add(a, b))
NASHLAG_BY_PART(minus, hn::Sub(a, b))
NASHLAG_BY_PART(times, hn::Mul(a, b))
NASHLAG_BY_PART(over, hn::Div(a, b))
NASHLAG_BY_PART(min_of, min_of(a, b))
NASHLAG_BY_PART(max_of, max_of(a, b))
// A condition is a number whose bits are all set, or 0. So `both` also keeps a number only where one holds.
NASHLAG_BY_PART(above, hn::VecFromMask(Doubles(), hn::Gt(a, b)))
NASHLAG_BY_PART(at_most, hn::VecFromMask(Doubles(), hn::Le(a, b)))
NASHLAG_BY_PART(same_bits, from_bits(hn::VecFromMask(Words(), hn::Eq(bits_of(a), bits_of(b)))))
NASHLAG_BY_PART(both, hn::And(a, b))
NASHLAG_BY_PART(either, hn::Or(a, b))
NASHLAG_BY_PART(unless, hn::AndNot(a, b))

#undef NASHLAG_BY_PART

HWY_INLINE Wide clip(const Wide& x, const Wide& low, const Wide& high) { return min_of(max_of(x, low), high); }

HWY_INLINE Wide size_of(const Wide& x) {
  return by_part([](Vector a) HWY_ATTR { return hn::Abs(a); }, x);
}

HWY_INLINE Wide fused(const Wide& x, const Wide& y, const Wide& z) {
  return by_part([](Vector a, Vector b, Vector c) HWY_ATTR { return fused(a, b, c); }, x, y, z);
}

HWY_INLINE Wide fused_minus(const Wide& x, const Wide& y, const Wide& z) {
  return by_part([](Vector a, Vector b, Vector c) HWY_ATTR { return fused_minus(a, b, c); }, x, y, z);
}

template <class Size, class Row>
HWY_INLINE Wide dot(Size n, const Row* row, const Lanes* x) {
  Wide sum = times(row[0], x[0]);
#pragma GCC unroll 8
  for (std::size_t t = 1, end = n; t < end; ++t) sum = fused(row[t], x[t], sum);
  return sum;
}

HWY_INLINE Wide choose(const Wide& condition, const Wide& then, const Wide& otherwise) {
  return by_part([](Vector c, Vector a, Vector b) HWY_ATTR { return hn::IfThenElse(hn::MaskFromVec(c), a, b); },
                 condition, then, otherwise);
}

HWY_INLINE bool any(const Wide& condition) {
  Vector all = condition.parts[0];
#pragma GCC unroll 8
  for (std::size_t p = 1; p < kParts; ++p) all = hn::Or(all, condition.parts[p]);
  return !hn::AllFalse(Doubles(), hn::MaskFromVec(all));
}

/// Of a stored condition.
HWY_INLINE bool holds(const Lanes& condition, std::size_t lane) {
  return std::bit_cast<std::uint64_t>(condition[lane]) != 0;
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
