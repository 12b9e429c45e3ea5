#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "core/random/streams.h"

namespace nashlag {

/// When a player acts. At most one of the two differs from 1.
struct OwnClock {
  std::uint32_t every = 1;  ///< It acts at the iterations 1, every + 1, 2 every + 1, ...
  double awake = 1;         ///< The chance that it acts at an iteration.

  bool is_random() const { return awake < 1; }
  bool skips_iterations() const { return every > 1 || is_random(); }
  auto operator<=>(const OwnClock&) const =
      default;  // NOLINT(modernize-use-nullptr): it mistakes the 0 of <=>.
};

/// A player's turns, which count from 1: the iterations at which it acts. It has no state that a result
/// depends on.
class Turns {
 public:
  Turns(const OwnClock& clock, std::uint64_t seed, std::size_t player, std::uint32_t iterations);

  const OwnClock& clock() const { return clock_; }
  /// The turn at iteration k, or 0 if it has none there.
  std::uint32_t at(std::uint32_t k) { return clock_.skips_iterations() ? own_turn_at(k) : k; }
  /// The first turn at that iteration or later. Infinite for an iteration after the run.
  double first_from(double iteration);
  /// Of a turn that is over. 0 stays 0.
  double iteration_of(double turn) const;

  /// An upper estimate of its memory.
  static double bytes(const OwnClock& clock, std::uint32_t iterations) {
    return clock.is_random() ? iterations * (2.0 * sizeof(Word) / kWordBits) : 0;
  }

 private:
  static constexpr std::uint32_t kWordBits = 32;

  /// Consecutive iterations of a random clock.
  struct Word {
    std::uint32_t awake;   ///< A bit for each.
    std::uint32_t before;  ///< The turns before them.
  };

  std::uint32_t own_turn_at(std::uint32_t k);
  /// The turns in the first `done` iterations.
  std::uint32_t count_in(std::uint32_t done);

  Sequence random_;
  OwnClock clock_;
  double iterations_;
  std::vector<Word> words_;
};

}  // namespace nashlag
