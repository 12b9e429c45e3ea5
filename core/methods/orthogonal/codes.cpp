#include "core/methods/orthogonal/codes.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "core/methods/orthogonal/parts.h"

namespace nashlag::orthogonal {
namespace {

/// A shorter period says too little when costs are lost, and its step would outweigh its iterations. A longer
/// one leaves too few steps.
constexpr std::size_t kShortestPeriod = 32;
constexpr std::size_t kLongestPeriod = 512;
constexpr std::size_t kMostSpares = 8;
constexpr std::size_t kWordBits = 64;

double sign_of(std::uint64_t bits) { return (bits & 1) != 0 ? -1 : 1; }

}  // namespace

Layout::Layout(std::span<const std::size_t> dimensions) {
  // Column 0 is constant, and at least one is spare.
  const std::size_t total = std::reduce(dimensions.begin(), dimensions.end());
  shared = total + 2 > kLongestPeriod;
  const std::size_t taken = 1 + (shared ? std::ranges::max(dimensions) : total);
  period = std::max(shared ? kWordBits : kShortestPeriod, std::bit_ceil(taken + 1));
  spares = std::min(period - taken, kMostSpares);
}

Codes::Codes(const LearnerSetup& setup, std::span<const std::size_t> dimensions)
    : space_(setup.space),
      layout_(dimensions),
      seeds_(setup.seeds),
      words_(layout_.shared ? space_.players().size() : 0) {
  for (const Slice& i : space_.players()) {
    numbers_.push_back(setup.numbers.empty() ? setup.first_player + i.index : setup.numbers[i.index]);
    const auto before = dimensions.first(layout_.shared ? 0 : numbers_[i.index]);
    first_columns_.push_back(1 + std::reduce(before.begin(), before.end()));
    amplitudes_.push_back(1 / std::sqrt(static_cast<double>(space_.intrinsic_dimension(i))));
  }
  for (std::size_t m = 0; m < layout_.period; ++m) parity_.push_back(sign_of(std::popcount(m)));
}

std::uint64_t Codes::word(const Slice& player, std::size_t lane, std::uint64_t number) const {
  const std::array<std::uint64_t, 3> key = {seeds_[lane], numbers_[player.index], number};
  return XXH3_64bits(key.data(), sizeof(key));
}

void Codes::write(std::uint64_t k, LaneSpan directions) {
  const std::uint64_t t = k - 1;
  if (layout_.shared && t / kWordBits != word_number_) {
    word_number_ = t / kWordBits;
    for (const Slice& i : space_.players()) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) words_[i.index][lane] = word(i, lane, word_number_);
    }
  }
  const std::size_t row = t & (layout_.period - 1);
  const double alternating = (t & layout_.period) != 0 ? -1 : 1;
  vectorized([=, this, parity = parity_.data()] {
    for (const Slice i : space_.free_places()) {
      Lanes sign = alternating;
      for (std::size_t lane = 0; lane < kLanes && layout_.shared; ++lane)
        sign[lane] = sign_of(words_[i.index][lane] >> t % kWordBits);
      const Lanes amplitude = sign * amplitudes_[i.index];
      std::size_t column = first_columns_[i.index];
      for (std::size_t j = i.first; j < i.last; ++j) directions[j] = amplitude * parity[row & column++];
    }
  });
}

void Codes::write_signs(const Slice& player, const Lanes& number, LaneSpan signs) const {
  if (!layout_.shared)
    return vectorized([&] { std::ranges::fill(signs, Lanes(1 - 2 * remainder_of(number, 2))); });
  for (std::size_t first = 0; first < signs.size(); first += kWordBits) {
    Words words;
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      words[lane] = word(player, lane, (whole(number[lane]) * signs.size() + first) / kWordBits);
    vectorized([&] {
      for (std::size_t bit = 0; bit < kWordBits; ++bit) {
        for (std::size_t lane = 0; lane < kLanes; ++lane)
          signs[first + bit][lane] = sign_of(words[lane] >> bit);
      }
    });
  }
}

void hadamard_transform(LaneSpan values) {
  vectorized([values] {
    for (std::size_t half = 1; half < values.size(); half *= 2) {
      for (std::size_t first = 0; first < values.size(); first += 2 * half) {
        for (std::size_t t = first; t < first + half; ++t) {
          const Lanes sum = values[t] + values[t + half];
          values[t + half] = values[t] - values[t + half];
          values[t] = sum;
        }
      }
    }
  });
}

}  // namespace nashlag::orthogonal
