#include "core/simd/dispatch.h"

#include "core/random/streams.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/random/streams.cpp"
#include <hwy/foreach_target.h>

#include "core/simd/vector-inl.h"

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

/// Philox4x32 with the counter (iteration, index, seed) and the key (purpose, draw).
HWY_INLINE Block philox(Bits seed, Vector iteration, std::size_t index, Purpose purpose, std::uint32_t draw) {
  Block x = {bits_of(iteration + splat(kTwoTo52)), splat_bits(index), seed, hn::ShiftRight<32>(seed)};
#pragma GCC unroll 16
  for (std::uint32_t round = 0; round < kPhiloxRounds; ++round) {
    const Bits first = multiply_low_halves(x.w0, 0xD2511F53);
    const Bits second = multiply_low_halves(x.w2, 0xCD9E8D57);
    const Bits key0 = splat_bits(static_cast<std::uint32_t>(purpose) + round * 0x9E3779B9U);
    const Bits key1 = splat_bits(draw + round * 0xBB67AE85U);
    x = {hn::Xor3(hn::ShiftRight<32>(second), x.w1, key0), second,
         hn::Xor3(hn::ShiftRight<32>(first), x.w3, key1), first};
  }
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

struct Pair {
  Vector x, y;
};

/// Uniform on the circle: the angle of a quarter circle, doubled, and the point mirrored at random.
HWY_INLINE Pair on_circle(Vector radius, Bits word) {
  // sqrt(2) sin(pi t / 2) / t and sqrt(2) cos(pi t / 2), in t^2, for |t| <= 1/2.
  static constexpr std::array kSine = {2.221441469079183,     -0.9135311874994271,    0.1127023928582841,
                                       -0.006621000189652891, 0.00022689805134235255, -5.089250235931372e-06,
                                       7.967585563362772e-08};
  static constexpr std::array kCosine = {1.414213562373095,     -1.7447160499096936,   0.3587428584324977,
                                         -0.029505417413671225, 0.0013000298886953307, -3.563837306438805e-05,
                                         6.583583005207542e-07};
  const Vector t = to_fraction<31>(word, -0.5);
  const Vector sine = t * polynomial(t * t, kSine);
  const Vector signed_radius = with_random_sign(radius, word);
  const Vector scaled = signed_radius * sine;
  return {fused_minus(scaled, sine, signed_radius), scaled * polynomial(t * t, kCosine)};
}

/// Box and Muller's pair, of variance 1/2.
HWY_INLINE Pair gaussian_pair(Bits length, Bits angle) {
  return on_circle(hn::Sqrt(hn::Neg(log_in_range(to_fraction<32>(length)))), angle);
}

HWY_INLINE void store_pair(const Pair& pair, Lanes* to, std::size_t part) {
  store(pair.x, to[0], part);
  store(pair.y, to[1], part);
}

/// Up to dimension 4 the lengths of the pairs follow from one uniform number, with no logarithm.
HWY_INLINE void small_direction(const Block& random, std::size_t size, Lanes* u, std::size_t part) {
  if (size == 4) {
    const Vector share = to_fraction<32>(random.w0);
    store_pair(on_circle(hn::Sqrt(share), random.w1), u, part);
    store_pair(on_circle(hn::Sqrt(splat(1) - share), random.w2), u + 2, part);
  } else if (size == 3) {
    const Vector height = to_fraction<32>(random.w0, -0.5) * splat(2);
    store_pair(on_circle(hn::Sqrt(fused_minus(height, height, splat(1))), random.w1), u, part);
    store(height, u[2], part);
  } else if (size == 2) {
    store_pair(on_circle(splat(1), random.w0), u, part);
  } else {
    store(with_random_sign(splat(1), random.w0), u[0], part);
  }
}

HWY_NOINLINE void large_direction(Bits seed, Vector iteration, std::size_t player, LaneSpan u,
                                  std::size_t part) {
  for (std::size_t j = 0; j < u.size(); j += 4) {
    const Block random =
        philox(seed, iteration, player, Purpose::kDirection, static_cast<std::uint32_t>(j / 4));
    const Pair first = gaussian_pair(random.w0, random.w1);
    const Pair second = gaussian_pair(random.w2, random.w3);
    store(first.x, u[j], part);
    if (j + 1 < u.size()) store(first.y, u[j + 1], part);
    if (j + 2 < u.size()) store(second.x, u[j + 2], part);
    if (j + 3 < u.size()) store(second.y, u[j + 3], part);
  }
  Vector squares = splat(0);
  for (const Lanes& coordinate : u) squares = fused(load(coordinate, part), load(coordinate, part), squares);
  const Vector shrink = splat(1) / hn::Sqrt(squares);
  for (Lanes& coordinate : u) store(load(coordinate, part) * shrink, coordinate, part);
}

HWY_INLINE Bits load_seeds(const Seeds& seeds, std::size_t part) {
  return hn::Load(Words(), &seeds.of_lane[part]);
}

void directions_kernel(const Seeds& seeds, std::size_t first_player, std::span<const Slice> players,
                       ConstLaneSpan iterations, LaneSpan out) {
  const std::size_t stride = iterations.size() == 1 ? 0 : 1;
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    const Bits seed = load_seeds(seeds, part);
    for (const Slice& i : players) {
      const Vector iteration = load(iterations[i.index * stride], part);
      const std::size_t player = first_player + i.index;
      if (i.size() <= 4) {
        small_direction(philox(seed, iteration, player, Purpose::kDirection, 0), i.size(), &out[i.first], part);
      } else {
        large_direction(seed, iteration, player, out.subspan(i.first, i.size()), part);
      }
    }
  }
}

/// A block serves four players.
void uniforms_kernel(const Seeds& seeds, Purpose purpose, std::size_t first_player, double iteration,
                     LaneSpan out) {
  const std::size_t end = first_player + out.size();
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    for (std::size_t base = first_player / 4 * 4; base < end; base += 4) {
      const Block random = philox(load_seeds(seeds, part), splat(iteration), base / 4, purpose, 0);
      if (base >= first_player) store(to_fraction<32>(random.w0), out[base - first_player], part);
      if (base + 1 - first_player < out.size())
        store(to_fraction<32>(random.w1), out[base + 1 - first_player], part);
      if (base + 2 - first_player < out.size())
        store(to_fraction<32>(random.w2), out[base + 2 - first_player], part);
      if (base + 3 < end) store(to_fraction<32>(random.w3), out[base + 3 - first_player], part);
    }
  }
}

void normals_kernel(const Seeds& seeds, std::size_t first_player, double iteration, std::uint32_t query,
                    LaneSpan out) {
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    for (std::size_t i = 0; i < out.size(); ++i) {
      const Block random =
          philox(load_seeds(seeds, part), splat(iteration), first_player + i, Purpose::kNoise, query);
      store(gaussian_pair(random.w0, random.w1).y * splat(std::sqrt(2.0)), out[i], part);
    }
  }
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nashlag {

void draw_directions(const Seeds& seeds, std::size_t first_player, std::span<const Slice> players,
                     ConstLaneSpan iterations, LaneSpan directions) {
  NASHLAG_KERNEL(directions_kernel)(seeds, first_player, players, iterations, directions);
}

void draw_uniforms(const Seeds& seeds, Purpose purpose, std::size_t first_player, double iteration,
                   LaneSpan out) {
  NASHLAG_KERNEL(uniforms_kernel)(seeds, purpose, first_player, iteration, out);
}

void draw_normals(const Seeds& seeds, std::size_t first_player, double iteration, std::uint32_t query,
                  LaneSpan out) {
  NASHLAG_KERNEL(normals_kernel)(seeds, first_player, iteration, query, out);
}

}  // namespace nashlag
#endif
