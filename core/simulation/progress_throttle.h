#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <utility>

namespace nashlag {

/// When to call a `Heartbeat`. A user's simulator may take a million times as long as a built-in game, so the
/// gap starts at one iteration, and widens while they are quick.
class ProgressThrottle {
 public:
  /// `k` iterations are done.
  ProgressThrottle(std::size_t dimension, std::uint32_t k)
      : widest_(1 + 65536 / static_cast<std::uint32_t>(dimension)), last_(k) {}

  std::uint32_t next() const { return last_ + gap_; }

  /// Returns the iterations since the last beat.
  std::uint32_t beat(std::uint32_t k) {
    const Clock::time_point now = Clock::now();
    if (now - time_ < std::chrono::milliseconds(5)) gap_ = std::min(16 * gap_, widest_);
    time_ = now;
    return k - std::exchange(last_, k);
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::uint32_t widest_;
  std::uint32_t gap_ = 1;
  std::uint32_t last_;
  Clock::time_point time_ = Clock::now();
};

}  // namespace nashlag
