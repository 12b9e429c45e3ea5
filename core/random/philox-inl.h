// The generator of random bits, and what turns them into numbers. Compiled once per target.
#if defined(NASHLAG_PHILOX_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef NASHLAG_PHILOX_INL_H
#undef NASHLAG_PHILOX_INL_H
#else
#define NASHLAG_PHILOX_INL_H
#endif

#include "core/math/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

/// Four 32-bit words per lane, each in the low half of its 64 bits. The high halves are ignored.
struct Block {
  Bits w0, w1, w2, w3;
};

HWY_INLINE Bits multiply_low_halves(Bits word, std::uint64_t factor) {
#if HWY_TARGET == HWY_SCALAR
  return splat_bits((hn::GetLane(word) & 0xffffffff) * factor);
#else
  const hn::Repartition<std::uint32_t, Words> halves;
  return hn::MulEven(hn::BitCast(halves, word), hn::BitCast(halves, splat_bits(factor)));
#endif
}

HWY_INLINE Bits load_seeds(const Seeds& seeds, std::size_t part) {
  return hn::Load(Words(), &seeds.of_lane[part]);
}

/// The player in each lane, for the number of a player or of a group.
HWY_INLINE Bits players_of(const Seeds& seeds, std::size_t number, std::size_t part) {
  if (seeds.grouped_players == 0) return splat_bits(number);
  alignas(Lanes) static constexpr std::array<std::uint64_t, kLanes> kCounting = {0, 1, 2, 3, 4, 5, 6, 7};
  return hn::Min(splat_bits(number * kLanes) + hn::Load(Words(), &kCounting[part]),
                 splat_bits(seeds.grouped_players - 1));
}

HWY_INLINE Block counter_of(Bits seed, Vector iteration, Bits index) {
  return {bits_of(iteration + splat(kTwoTo52)), index, seed, hn::ShiftRight<32>(seed)};
}

HWY_INLINE void mix(Block& x, Bits key0, Bits key1) {
  const Bits first = multiply_low_halves(x.w0, 0xD2511F53);
  const Bits second = multiply_low_halves(x.w2, 0xCD9E8D57);
  x = {hn::Xor3(hn::ShiftRight<32>(second), x.w1, key0), second,
       hn::Xor3(hn::ShiftRight<32>(first), x.w3, key1), first};
}

/// Philox4x32 with the key (purpose, draw), in place. Several counters go round by round, which hides latency.
template <class... Counters>
HWY_INLINE void encrypt(Purpose purpose, std::uint32_t draw, Counters&... counters) {
#pragma GCC unroll 16
  for (std::uint32_t round = 0; round < kPhiloxRounds; ++round) {
    const Bits key0 = splat_bits(static_cast<std::uint32_t>(purpose) + round * 0x9E3779B9U);
    const Bits key1 = splat_bits(draw + round * 0xBB67AE85U);
    (mix(counters, key0, key1), ...);
  }
}

HWY_INLINE Block philox(Bits seed, Vector iteration, Bits index, Purpose purpose, std::uint32_t draw) {
  Block x = counter_of(seed, iteration, index);
  encrypt(purpose, draw, x);
  return x;
}

/// The low `kBits` bits as a number in (offset, offset + 1), at the middle of its step.
template <int kBits>
HWY_INLINE Vector to_fraction(Bits word, double offset = 0) {
  constexpr double kStep = 1.0 / static_cast<double>(1ULL << kBits);
  const Vector raised = from_bits(hn::OrAnd(bits_of(splat(kTwoTo52)), word, splat_bits((1ULL << kBits) - 1)));
  return fused(raised, splat(kStep), splat(offset - (kTwoTo52 - 0.5) * kStep));
}

HWY_INLINE Vector with_random_sign(Vector x, Bits word) {
  return from_bits(hn::Xor(bits_of(x), hn::And(hn::ShiftLeft<32>(word), splat_bits(1ULL << 63))));
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
