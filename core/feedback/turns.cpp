#include "core/feedback/turns.h"

#include <algorithm>
#include <bit>
#include <limits>

namespace nashlag {

Turns::Turns(const OwnClock& clock, std::uint64_t seed, std::size_t player, std::uint32_t iterations)
    : random_(substream(seed, player), Purpose::kWaking), clock_(clock), iterations_(iterations) {}

std::uint32_t Turns::count_in(std::uint32_t done) {
  if (!clock_.is_random()) return done == 0 ? 0 : (done - 1) / clock_.every + 1;
  while (words_.size() <= done / kWordBits) {
    Word word = {0, words_.empty() ? 0 : words_.back().before + std::popcount(words_.back().awake)};
    for (std::uint32_t bit = 0; bit < kWordBits; ++bit)
      word.awake |= random_.uniform() < clock_.awake ? 1U << bit : 0;
    words_.push_back(word);
  }
  const Word& word = words_[done / kWordBits];
  return word.before + std::popcount(word.awake & ((1U << done % kWordBits) - 1));
}

std::uint32_t Turns::own_turn_at(std::uint32_t k) {
  const std::uint32_t count = count_in(k);
  return count > count_in(k - 1) ? count : 0;
}

double Turns::first_from(double iteration) {
  if (!(iteration <= iterations_)) return std::numeric_limits<double>::infinity();
  return count_in(static_cast<std::uint32_t>(iteration) - 1) + 1;
}

double Turns::iteration_of(double turn) const {
  if (turn == 0) return 0;
  if (!clock_.is_random()) return (turn - 1) * clock_.every + 1;
  const auto wanted = static_cast<std::uint32_t>(turn);
  const auto word = std::prev(std::ranges::lower_bound(words_, wanted, {}, &Word::before));
  std::uint32_t later = word->awake;
  for (std::uint32_t passed = word->before + 1; passed < wanted; ++passed) later &= later - 1;
  return static_cast<double>((word - words_.begin()) * kWordBits + std::countr_zero(later) + 1);
}

}  // namespace nashlag
