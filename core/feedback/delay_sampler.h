#pragma once

#include <array>
#include <map>

#include "core/feedback/delay.h"
#include "core/math/lane_schedule.h"
#include "core/math/recent_values.h"
#include "core/math/selection.h"
#include "core/random/streams.h"

namespace nashlag {

/// Draws the delays and losses of a batch's runs. It has no state that a result depends on.
class DelaySampler {
 public:
  /// `delays` are by run. Spare lanes repeat the first.
  DelaySampler(std::span<const Delay* const> delays, const Seeds& seeds, std::size_t players,
               std::uint32_t iterations);

  /// Whether every run has a shared delay, and in which lanes that is so.
  bool all_shared() const { return all_shared_; }
  const Lanes& shared() const { return shared_; }

  /// Writes d at iteration k for the first of those players, infinite where the cost is lost. k never falls
  /// from one call to the next.
  void draw(std::uint32_t k, const Selection& players, LaneSpan delays);

  /// The largest delay possible, rounded up: at the iteration of the last draw, and at earlier ones.
  const Lanes& longest() const { return longest_[place_]; }
  Lanes longest_at(const Lanes& k) const;

 private:
  /// Iterations that are worked out at once.
  static constexpr std::uint32_t kBlock = 16;

  /// The delay of the players whose number leaves one remainder.
  struct Law {
    LaneSchedule envelope;  ///< scale * k^exponent.
    Lanes loss, uniform, largest_spread;
    std::array<Lanes, kBlock> envelopes;
    std::map<const Delay*, std::vector<std::size_t>> by_quantile;  ///< The lanes of each delay that has one.

    /// Mends the rounding in values of the envelope, and raises `longest` to what they allow.
    void settle(LaneSpan values, LaneSpan longest) const;
  };

  void add_law(std::span<const Delay* const> delays, std::size_t player);
  void compute_block(std::uint32_t first);
  void draw_consecutive(std::uint32_t k, std::size_t first_player, LaneSpan delays);
  /// Calls `visit` with each of `count` players from the first, and its law.
  template <class Visit>
  void visit_laws(std::size_t first_player, std::size_t count, const Visit& visit) const;

  Seeds seeds_;
  Lanes shared_;
  std::array<Lanes, kBlock> longest_;
  std::vector<Law> laws_;
  LaneVector between_, chances_;
  RecentValues longest_before_ = {1, true};
  std::uint32_t block_end_ = 1;
  std::size_t place_ = 0;
  bool grows_ = false;
  bool all_shared_ = true;
  bool lossy_ = false;
};

inline bool is_one_delay(std::span<const Delay* const> delays) {
  return std::ranges::count(delays, delays[0]) == std::ssize(delays);
}

inline Lanes round_to_whole(const Lanes& x) { return (x + 0x1p52) - 0x1p52; }

/// For x from 0 to infinity.
inline Lanes round_up(const Lanes& x) {
  const Lanes nearest = round_to_whole(x);
  return where(x - nearest, nearest + 1, nearest);
}

}  // namespace nashlag
