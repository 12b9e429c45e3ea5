// The vector type of the kernels, and the elementary functions on it. Compiled once per target.
#if defined(NASHLAG_VECTOR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef NASHLAG_VECTOR_INL_H
#undef NASHLAG_VECTOR_INL_H
#else
#define NASHLAG_VECTOR_INL_H
#endif

#include <hwy/highway.h>

#include "core/math/ln2.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, kLanes>;
using Words = hn::RebindToUnsigned<Doubles>;
using Vector = hn::Vec<Doubles>;
using Bits = hn::Vec<Words>;
using Mask = hn::Mask<Doubles>;

/// A kernel covers the lanes in parts of this many, each starting at a lane `part`.
constexpr std::size_t kWidth = hn::MaxLanes(Doubles());
constexpr std::size_t kParts = kLanes / kWidth;

constexpr double kTwoTo52 = 0x1p52;

HWY_INLINE Vector splat(double x) { return hn::Set(Doubles(), x); }
HWY_INLINE Bits splat_bits(std::uint64_t x) { return hn::Set(Words(), x); }
HWY_INLINE Bits bits_of(Vector x) { return hn::BitCast(Words(), x); }
HWY_INLINE Vector from_bits(Bits x) { return hn::BitCast(Doubles(), x); }
HWY_INLINE Vector load(const Lanes& from, std::size_t part) { return hn::Load(Doubles(), from.data() + part); }
HWY_INLINE Vector load(double in_every_lane, std::size_t /*part*/) { return splat(in_every_lane); }
HWY_INLINE void store(Vector x, Lanes& to, std::size_t part) { hn::Store(x, Doubles(), to.data() + part); }

// `b` if the two are equal or either is NaN, as on x86. Other processors' own would differ in the sign of a 0.
#if NASHLAG_WIDE_X86
HWY_INLINE Vector min_of(Vector a, Vector b) { return hn::Min(a, b); }
HWY_INLINE Vector max_of(Vector a, Vector b) { return hn::Max(a, b); }
#else
HWY_INLINE Vector min_of(Vector a, Vector b) { return hn::IfThenElse(hn::Lt(a, b), a, b); }
HWY_INLINE Vector max_of(Vector a, Vector b) { return hn::IfThenElse(hn::Gt(a, b), a, b); }
#endif

HWY_INLINE Vector clip(Vector x, Vector low, Vector high) { return min_of(max_of(x, low), high); }

HWY_INLINE void store_where(Mask mask, Vector x, Lanes& to, std::size_t part) {
#if HWY_TARGET == HWY_AVX3
  hn::BlendedStore(x, mask, Doubles(), to.data() + part);
#else
  store(hn::IfThenElse(mask, x, load(to, part)), to, part);
#endif
}

constexpr std::size_t kLongestUnrolled = NASHLAG_HAS_FMA ? 8 : 1;

// For a loop over such a count. Portable code has none, and would only grow.
#undef NASHLAG_UNROLL
#if NASHLAG_HAS_FMA
#define NASHLAG_UNROLL _Pragma("GCC unroll 9")
#else
#define NASHLAG_UNROLL
#endif

/// Gives `body` a small count as a compile-time constant, so that its loops unroll. The results are the same.
template <std::size_t kCount = 2, class Body>
HWY_INLINE void with_count(std::size_t count, const Body& body) {
  if constexpr (kCount > kLongestUnrolled) {
    body(count);
  } else if (count == kCount) {
    body(std::integral_constant<std::size_t, kCount>());
  } else {
    with_count<kCount + 1>(count, body);
  }
}

/// Calls `body` for 0, 1, ... The ends of a loop of unknown length stand apart, so tests for them cost nothing.
template <class Count, class Body>
HWY_INLINE void for_each_below(Count count, const Body& body) {
  if constexpr (std::is_integral_v<Count>) {
    body(0);
    for (std::size_t i = 1; i + 1 < count; ++i) body(i);
    if (count > 1) body(count - 1);
  } else {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Count::value; ++i) body(i);
  }
}

/// a * b + c with one rounding, also where the hardware lacks it: this keeps the bits equal on all targets.
HWY_INLINE Vector fused(Vector a, Vector b, Vector c) {
#if NASHLAG_HAS_FMA
  return hn::MulAdd(a, b, c);
#else
  Lanes x;
  Lanes y;
  Lanes z;
  store(a, x, 0);
  store(b, y, 0);
  store(c, z, 0);
  for (std::size_t lane = 0; lane < kWidth; ++lane) z[lane] = std::fma(x[lane], y[lane], z[lane]);
  return load(z, 0);
#endif
}

/// c - a * b with one rounding.
HWY_INLINE Vector fused_minus(Vector a, Vector b, Vector c) {
#if NASHLAG_HAS_FMA
  return hn::NegMulAdd(a, b, c);
#else
  return fused(hn::Neg(a), b, c);
#endif
}

/// Independent vectors that go through a long calculation step by step, so that the core always has work.
template <std::size_t kCount>
using Several = std::array<Vector, kCount>;
constexpr std::size_t kInterleaved = NASHLAG_WIDE_X86 ? 8 : std::max<std::size_t>(4, kParts);

template <std::size_t kCount, class Make>
HWY_INLINE Several<kCount> several(const Make& make) {
  Several<kCount> values;
#pragma GCC unroll 8
  for (std::size_t j = 0; j < kCount; ++j) values[j] = make(j);
  return values;
}

/// Applies `function` to every part of every entry, several at a time. `to` may be `from`.
template <std::size_t kCount = kInterleaved, class Function>
HWY_INLINE void transform(ConstLaneSpan from, LaneSpan to, const Function& function, std::size_t at = 0) {
  const auto* const in = reinterpret_cast<const double*>(from.data());
  auto* const out = reinterpret_cast<double*>(to.data());
  for (; at + kCount * kWidth <= from.size() * kLanes; at += kCount * kWidth) {
    const Several<kCount> results = function(
        several<kCount>([&](std::size_t j) HWY_ATTR { return hn::Load(Doubles(), in + at + j * kWidth); }));
#pragma GCC unroll 8
    for (std::size_t j = 0; j < kCount; ++j) hn::Store(results[j], Doubles(), out + at + j * kWidth);
  }
  if constexpr (kCount > kParts) transform<kCount / 2>(from, to, function, at);
}

/// Coefficients from the constant up. Those in use interpolate their function at Chebyshev nodes.
template <std::size_t kCount, std::size_t kTerms>
HWY_INLINE Several<kCount> polynomial(const Several<kCount>& x,
                                      const std::array<double, kTerms>& coefficients) {
  Several<kCount> sum = several<kCount>([&](std::size_t) HWY_ATTR { return splat(coefficients[kTerms - 1]); });
#pragma GCC unroll 16
  for (std::size_t i = 2; i <= kTerms; ++i) {
    sum = several<kCount>([&](std::size_t j)
                              HWY_ATTR { return fused(sum[j], x[j], splat(coefficients[kTerms - i])); });
  }
  return sum;
}

constexpr double kExpLimit = 708;

/// exp(unit * x) as a polynomial in x, for |unit * x| <= log(2) / 2.
constexpr std::array<double, 12> exp_series(double unit) {
  std::array series = {1.0,
                       1.0,
                       0.5000000000000019,
                       0.1666666666666668,
                       0.04166666666648799,
                       0.008333333333319592,
                       0.0013888888952343797,
                       0.00019841269890069431,
                       2.4801485451264055e-05,
                       2.7557240894691074e-06,
                       2.76326511328741e-07,
                       2.5110046444457486e-08};
  double power = 1;
  for (double& coefficient : series) coefficient *= std::exchange(power, power * unit);
  return series;
}

/// Adding it rounds to a whole number, which then stands in the low bits.
constexpr double kRounder = 1.5 * kTwoTo52;

HWY_INLINE Vector times_power_of_two(Vector x, Vector rounded) {
  return from_bits(bits_of(x) + hn::ShiftLeft<52>(bits_of(rounded)));
}

/// Within 2 ulp for |x| <= kExpLimit; meaningless outside.
template <std::size_t kCount>
HWY_INLINE Several<kCount> exp_in_range(const Several<kCount>& x) {
  static constexpr std::array kSeries = exp_series(1);
  const auto rounded = several<kCount>(
      [&](std::size_t j) HWY_ATTR { return fused(x[j], splat(1 / kLn2High), splat(kRounder)); });
  const auto rest = several<kCount>([&](std::size_t j) HWY_ATTR {
    const Vector twos = rounded[j] - splat(kRounder);
    return fused_minus(twos, splat(kLn2Low), fused_minus(twos, splat(kLn2High), x[j]));
  });
  const auto series = polynomial(rest, kSeries);
  return several<kCount>([&](std::size_t j) HWY_ATTR { return times_power_of_two(series[j], rounded[j]); });
}

HWY_INLINE Vector exp_in_range(Vector x) { return exp_in_range(Several<1>{x})[0]; }

/// exp(factor * x) in the same range, as exact as if `factor` were off by an ulp.
template <std::size_t kCount>
HWY_INLINE Several<kCount> exp_of_multiple(double factor, const Several<kCount>& x) {
  static constexpr std::array kSeries = exp_series(kLn2High);
  const Vector scale = splat(factor / kLn2High);
  const auto rounded =
      several<kCount>([&](std::size_t j) HWY_ATTR { return fused(x[j], scale, splat(kRounder)); });
  const auto series = polynomial(
      several<kCount>([&](std::size_t j) HWY_ATTR { return fused(x[j], scale, splat(kRounder) - rounded[j]); }),
      kSeries);
  return several<kCount>([&](std::size_t j) HWY_ATTR { return times_power_of_two(series[j], rounded[j]); });
}

/// Within 2 ulp for finite x of at least 1e-307; meaningless outside.
template <std::size_t kCount>
HWY_INLINE Several<kCount> log_in_range(const Several<kCount>& x) {
  static constexpr std::array kSeries = {2.0,
                                         0.6666666666666765,
                                         0.3999999999930194,
                                         0.2857142876073187,
                                         0.22222197047088985,
                                         0.18183632204378253,
                                         0.153125141119238,
                                         0.14809857144897};
  constexpr std::uint64_t kRootHalf = 0x3fe6a09e667f3bcd;
  const auto shifted = [&](std::size_t j) HWY_ATTR {
    return bits_of(x[j]) + splat_bits(std::bit_cast<std::uint64_t>(1.0) - kRootHalf);
  };
  const auto s = several<kCount>([&](std::size_t j) HWY_ATTR {
    const Vector mantissa =
        from_bits(hn::And(shifted(j), splat_bits((1ULL << 52) - 1)) + splat_bits(kRootHalf));
    return (mantissa - splat(1)) / (mantissa + splat(1));
  });
  const auto series = polynomial(several<kCount>([&](std::size_t j) HWY_ATTR { return s[j] * s[j]; }), kSeries);
  return several<kCount>([&](std::size_t j) HWY_ATTR {
    const Vector twos =
        from_bits(hn::Or(hn::ShiftRight<52>(shifted(j)), bits_of(splat(kTwoTo52)))) - splat(kTwoTo52 + 1023);
    return fused(twos, splat(kLn2High), s[j] * series[j]);
  });
}

HWY_INLINE Vector log_in_range(Vector x) { return log_in_range(Several<1>{x})[0]; }

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
