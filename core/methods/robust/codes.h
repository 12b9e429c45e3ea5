#pragma once

#include <bit>
#include <numeric>

#include "core/math/lane_access.h"
#include "core/methods/robust/robust.h"

namespace nashlag::robust {

/// Iterations come in pairs, counted from 0. Each pair plays a row of a Hadamard matrix, in which each
/// coordinate of the game has a column. All players work this out alike, whatever their seeds.
class Codes {
 public:
  /// Of four periods, the last has the wide radius.
  static constexpr std::uint32_t kCycle = 4;

  explicit Codes(std::span<const std::size_t> dimensions)
      : first_spare_(1 + static_cast<std::uint32_t>(std::reduce(dimensions.begin(), dimensions.end()))),
        period_(std::bit_ceil(first_spare_ + kSpares <= kLongestPeriod ? first_spare_ + kSpares : 2 + kSpares)),
        half_bits_(std::bit_width(period_) / 2) {}

  /// In iterations.
  std::uint32_t period() const { return 2 * period_; }
  std::uint32_t spare_column(std::uint32_t spare) const { return first_spare_ + spare; }
  std::uint32_t wide_bits() const { return (kCycle - 1) * period_; }

  /// Each period takes the rows in another order, so that whatever does not cancel reaches all columns alike.
  /// The higher bits are random. They matter only to a game with more columns than rows.
  template <class Word>
  void find_row(const Word& pair, Word& row) const {
    const std::uint32_t mask = period_ - 1;
    Word key = pair | mask;
    Word high = ~pair;
    scramble(key);
    scramble(high);
    row = pair;
    for (int round = 0; round < 3; ++round, key >>= 8) {
      row = (5 * row + key) & mask;
      row ^= row >> half_bits_;
    }
    row |= high & ~mask;
  }

 private:
  /// The last step of MurmurHash3.
  template <class Word>
  static void scramble(Word& z) {
    z = (z ^ z >> 16) * 0x85ebca6b;
    z = (z ^ z >> 13) * 0xc2b2ae35;
    z ^= z >> 16;
  }

  std::uint32_t first_spare_, period_, half_bits_;
};

/// The pair that an iteration belongs to, in each lane.
struct Pairs {
  using Words = std::uint32_t __attribute__((vector_size(sizeof(std::uint32_t) * kLanes)));

  void assign(const Codes& codes, const Lanes& k) {
    Words count;
    // The low bits of the sum are those of the count, however large it is.
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      count[lane] = static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(k[lane] + 0x1p52));
    const Words pair = (count - 1) / 2;
    codes.find_row(pair, rows);
    copy(k, iteration);
    is_second = where(k, lanes_of(~count & 1), 0);
    is_wide = 1 - lanes_of(((~pair & codes.wide_bits()) != 0) & 1);
    for (std::uint32_t s = 0; s < kSpares; ++s) spares[s] = entry(codes.spare_column(s));
  }

  /// 1 or -1.
  Lanes entry(std::uint32_t column) const {
    Words bits = rows & column;
    for (const int shift : {16, 8, 4, 2, 1}) bits ^= bits >> shift;
    return 1 - 2 * lanes_of(bits & 1);
  }

  template <class Bits>
  static Lanes lanes_of(const Bits& bits) {
    Lanes values;
    for (std::size_t lane = 0; lane < kLanes; ++lane) values[lane] = static_cast<std::int32_t>(bits[lane]);
    return values;
  }

  Lanes iteration = 0, is_second = 0, is_wide;
  std::array<Lanes, kSpares> spares;
  Words rows;
};

}  // namespace nashlag::robust
