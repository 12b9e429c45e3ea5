#include "core/math/dispatch.h"

#include "core/random/streams.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/random/streams.cpp"
#include <hwy/foreach_target.h>

#include "core/random/philox-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

template <std::size_t kCount>
struct Points {
  Several<kCount> x, y;
};

/// Uniform on circles: the angle of a quarter circle, doubled, and the point mirrored at random.
template <std::size_t kCount>
HWY_INLINE Points<kCount> on_circles(const Several<kCount>& radii, const std::array<Bits, kCount>& words) {
  // sqrt(2) sin(pi t / 2) / t and sqrt(2) cos(pi t / 2), in t^2, for |t| <= 1/2.
  static constexpr std::array kSine = {2.221441469079183,     -0.9135311874994271,    0.1127023928582841,
                                       -0.006621000189652891, 0.00022689805134235255, -5.089250235931372e-06,
                                       7.967585563362772e-08};
  static constexpr std::array kCosine = {1.414213562373095,     -1.7447160499096936,   0.3587428584324977,
                                         -0.029505417413671225, 0.0013000298886953307, -3.563837306438805e-05,
                                         6.583583005207542e-07};
  const auto t = several<kCount>([&](std::size_t j) HWY_ATTR { return to_fraction<31>(words[j], -0.5); });
  const auto square = several<kCount>([&](std::size_t j) HWY_ATTR { return t[j] * t[j]; });
  Points<kCount> points = {polynomial(square, kSine), polynomial(square, kCosine)};
#pragma GCC unroll 8
  for (std::size_t j = 0; j < kCount; ++j) {
    const Vector sine = t[j] * points.x[j];
    const Vector radius = with_random_sign(radii[j], words[j]);
    const Vector scaled = radius * sine;
    points.x[j] = fused_minus(scaled, sine, radius);
    points.y[j] = scaled * points.y[j];
  }
  return points;
}

/// Box and Muller's pairs, of variance 1/2.
template <std::size_t kCount>
HWY_INLINE Points<kCount> gaussian_pairs(const std::array<Bits, kCount>& lengths,
                                         const std::array<Bits, kCount>& angles) {
  const auto logs =
      log_in_range(several<kCount>([&](std::size_t j) HWY_ATTR { return to_fraction<32>(lengths[j]); }));
  return on_circles(several<kCount>([&](std::size_t j) HWY_ATTR { return hn::Sqrt(hn::Neg(logs[j])); }),
                    angles);
}

template <std::size_t kCount>
HWY_INLINE void store_points(const Points<kCount>& points, Lanes* to, std::size_t room, std::size_t part) {
#pragma GCC unroll 8
  for (std::size_t j = 0; j < kCount; ++j) {
    if (2 * j < room) store(points.x[j], to[2 * j], part);
    if (2 * j + 1 < room) store(points.y[j], to[2 * j + 1], part);
  }
}

/// A block for each part.
using Blocks = std::array<Block, kParts>;

/// Each circle gives two coordinates of `u`. `radius` and `angle` take a circle and a part.
template <std::size_t kCircles, class Radius, class Angle>
HWY_INLINE void store_circles(const Radius& radius, const Angle& angle, Lanes* u) {
  constexpr std::size_t kCount = kCircles * kParts;
  std::array<Bits, kCount> words;
#pragma GCC unroll 8
  for (std::size_t j = 0; j < kCount; ++j) words[j] = angle(j / kParts, j % kParts);
  const Points<kCount> points = on_circles(
      several<kCount>([&](std::size_t j) HWY_ATTR { return radius(j / kParts, j % kParts); }), words);
#pragma GCC unroll 8
  for (std::size_t j = 0; j < kCount; ++j) {
    store(points.x[j], u[j / kParts * 2], j % kParts * kWidth);
    store(points.y[j], u[j / kParts * 2 + 1], j % kParts * kWidth);
  }
}

/// Up to dimension 4 the lengths of the pairs follow from one uniform number, with no logarithm.
HWY_INLINE void small_direction(const Blocks& random, std::size_t size, Lanes* u) {
  using Index = std::size_t;
  if (size == 4) {
    const auto radius = [&](Index circle, Index p) HWY_ATTR {
      const Vector share = to_fraction<32>(random[p].w0);
      return hn::Sqrt(circle == 0 ? share : splat(1) - share);
    };
    store_circles<2>(
        radius, [&](Index circle, Index p) HWY_ATTR { return circle == 0 ? random[p].w1 : random[p].w2; }, u);
  } else if (size == 3) {
    const Wide height =
        several<kParts>([&](Index p) HWY_ATTR { return to_fraction<32>(random[p].w0, -0.5) * splat(2); });
    const Wide square = fused_minus(height, height, 1.0);
    store_circles<1>([&](Index, Index p) HWY_ATTR { return hn::Sqrt(square.parts[p]); },
                     [&](Index, Index p) HWY_ATTR { return random[p].w1; }, u);
    store(height, u[2]);
  } else if (size == 2) {
    store_circles<1>([](Index, Index) HWY_ATTR { return splat(1); },
                     [&](Index, Index p) HWY_ATTR { return random[p].w0; }, u);
  } else {
    store(Wide(several<kParts>([&](Index p) HWY_ATTR { return with_random_sign(splat(1), random[p].w0); })),
          u[0]);
  }
}

/// A draw gives eight coordinates, from two counters that differ in the top bit of the player.
HWY_NOINLINE HWY_FLATTEN void large_direction(const Block& counter, LaneSpan u, std::size_t part) {
  for (std::size_t j = 0; j < u.size(); j += 8) {
    Block a = counter;
    Block b = counter;
    b.w1 = b.w1 + splat_bits(1U << 31);
    encrypt(Purpose::kDirection, static_cast<std::uint32_t>(j / 8), a, b);
    store_points(gaussian_pairs<4>({a.w0, a.w2, b.w0, b.w2}, {a.w1, a.w3, b.w1, b.w3}), &u[j], u.size() - j,
                 part);
  }
  Vector squares = splat(0);
  for (const Lanes& coordinate : u) squares = fused(load(coordinate, part), load(coordinate, part), squares);
  const Vector shrink = splat(1) / hn::Sqrt(squares);
  for (Lanes& coordinate : u) store(load(coordinate, part) * shrink, coordinate, part);
}

/// The blocks of `count` players, rounded up to four. Under one iteration, the first rounds are mostly common.
template <bool kOneIteration>
HWY_NOINLINE HWY_FLATTEN void fill_blocks(const Seeds& seeds, const std::size_t* numbers, std::size_t count,
                                          const Slice* const* players, const Lanes* const* iterations,
                                          Blocks* HWY_RESTRICT random) {
  constexpr std::size_t kTogether = HWY_TARGET == HWY_AVX2 ? 2 : 4;  // As many as fit the registers.
  for (std::size_t p = 0; p < kParts; ++p) {
    const Bits seed = load_seeds(seeds, p * kWidth);
    const Vector first = load(*iterations[0], p * kWidth);
    const auto counter = [&](std::size_t i) HWY_ATTR {
      return counter_of(seed, kOneIteration ? first : load(*iterations[i], p * kWidth),
                        players_of(seeds, numbers[players[i]->index], p * kWidth));
    };
    for (std::size_t i = 0; i < count; i += kTogether) {
      Block a = counter(i), b = counter(i + 1);
      if constexpr (kTogether == 2) {
        encrypt(Purpose::kDirection, 0, a, b);
      } else {
        Block c = counter(i + 2), d = counter(i + 3);
        encrypt(Purpose::kDirection, 0, a, b, c, d);
        random[i + 2][p] = c, random[i + 3][p] = d;
      }
      random[i][p] = a, random[i + 1][p] = b;
    }
  }
}

HWY_INLINE bool all_equal(ConstLaneSpan values) {
  Wide difference = 0.0;
  for (const Lanes& value : values) difference = max_of(difference, size_of(minus(value, values[0])));
  return !any(above(difference, 0.0));
}

HWY_FLATTEN void directions_kernel(const Seeds& seeds, const std::size_t* numbers,
                                   std::span<const Slice> players, ConstLaneSpan iterations, LaneSpan out,
                                   const Lanes* needed_soon) {
  constexpr std::size_t kGroup = 12;
  const bool one_iteration = all_equal(iterations);
  const auto fetch = [=](const Slice& i) {
    for (std::size_t j = i.first; j < i.last && needed_soon != nullptr; ++j)
      __builtin_prefetch(needed_soon + j, 0, 2);
  };
  std::array<Blocks, kGroup> random;
  std::array<const Slice*, kGroup + 3> small;
  std::array<const Lanes*, kGroup + 3> when;
  for (auto next = players.begin(); next != players.end();) {
    std::size_t count = 0;
    for (; next != players.end() && count < kGroup; ++next) {
      small[count] = &*next;
      when[count] = &iterations[one_iteration ? 0 : next->index];
      const bool wanted = one_iteration || any(above(*when[count], 0.0));
      count += wanted && next->size() <= 4 ? 1 : 0;
      if (next->size() <= 4 || !wanted) continue;
      fetch(*next);
      for (std::size_t part = 0; part < kLanes; part += kWidth) {
        large_direction(counter_of(load_seeds(seeds, part), load(*when[count], part),
                                   players_of(seeds, numbers[next->index], part)),
                        out.subspan(next->first, next->size()), part);
      }
    }
    std::fill_n(&small[count], 3, small[0]);
    std::fill_n(&when[count], 3, when[0]);
    (one_iteration ? fill_blocks<true> : fill_blocks<false>)(seeds, numbers, count, small.data(), when.data(),
                                                             random.data());
    for (std::size_t i = 0; i < count; ++i) {
      fetch(*small[i]);
      small_direction(random[i], small[i]->size(), &out[small[i]->first]);
    }
  }
}

/// A block serves four players.
HWY_FLATTEN void uniforms_kernel(const Seeds& seeds, Purpose purpose, std::size_t first_player,
                                 double iteration, LaneSpan out) {
  const std::size_t end = first_player + out.size();
  for (std::size_t base = first_player / 4 * 4; base < end; base += 4) {
    Blocks random;
#pragma GCC unroll 8
    for (std::size_t p = 0; p < kParts; ++p)
      random[p] = counter_of(load_seeds(seeds, p * kWidth), splat(iteration), splat_bits(base / 4));
    [&]<std::size_t... kEach>(std::index_sequence<kEach...>) HWY_ATTR { encrypt(purpose, 0, random[kEach]...); }
    (std::make_index_sequence<kParts>());
    const auto give = [&](std::size_t player, Bits Block::*word) HWY_ATTR {
      if (player - first_player >= out.size()) return;
      store(Wide(several<kParts>([&](std::size_t p) HWY_ATTR { return to_fraction<32>(random[p].*word); })),
            out[player - first_player]);
    };
    give(base, &Block::w0), give(base + 1, &Block::w1), give(base + 2, &Block::w2), give(base + 3, &Block::w3);
  }
}

/// Each lane works out its player's block, and keeps one word of it.
HWY_FLATTEN void grouped_uniforms_kernel(const Seeds& seeds, Purpose purpose, std::size_t first_group,
                                         double iteration, LaneSpan out) {
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    for (std::size_t g = 0; g < out.size(); ++g) {
      const Bits player = players_of(seeds, first_group + g, part);
      const Block x = philox(load_seeds(seeds, part), splat(iteration), hn::ShiftRight<2>(player), purpose, 0);
      const auto odd = hn::TestBit(player, splat_bits(1));
      const Bits word = hn::IfThenElse(hn::TestBit(player, splat_bits(2)), hn::IfThenElse(odd, x.w3, x.w2),
                                       hn::IfThenElse(odd, x.w1, x.w0));
      store(to_fraction<32>(word), out[g], part);
    }
  }
}

void normals_kernel(const Seeds& seeds, std::size_t first_player, double iteration, std::uint32_t query,
                    LaneSpan out) {
  for (std::size_t part = 0; part < kLanes; part += kWidth) {
    for (std::size_t i = 0; i < out.size(); ++i) {
      const Block random = philox(load_seeds(seeds, part), splat(iteration),
                                  players_of(seeds, first_player + i, part), Purpose::kNoise, query);
      store(gaussian_pairs<1>({random.w0}, {random.w1}).y[0] * splat(std::sqrt(2.0)), out[i], part);
    }
  }
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nashlag {

void draw_directions(const Seeds& seeds, std::span<const std::size_t> numbers, std::span<const Slice> players,
                     ConstLaneSpan iterations, LaneSpan directions, const Lanes* needed_soon) {
  NASHLAG_KERNEL(directions_kernel)(seeds, numbers.data(), players, iterations, directions, needed_soon);
}

void draw_uniforms(const Seeds& seeds, Purpose purpose, std::size_t first_player, double iteration,
                   LaneSpan out) {
  const auto kernel =
      seeds.grouped_players == 0 ? NASHLAG_KERNEL(uniforms_kernel) : NASHLAG_KERNEL(grouped_uniforms_kernel);
  kernel(seeds, purpose, first_player, iteration, out);
}

void draw_normals(const Seeds& seeds, std::size_t first_player, double iteration, std::uint32_t query,
                  LaneSpan out) {
  NASHLAG_KERNEL(normals_kernel)(seeds, first_player, iteration, query, out);
}

}  // namespace nashlag
#endif
