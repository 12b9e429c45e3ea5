#pragma once

#include <array>
#include <map>

#include "core/engine/batch.h"
#include "core/engine/recent.h"
#include "core/math/lane_schedule.h"
#include "core/random/streams.h"

namespace nashlag {

/// An iteration.
struct Moment {
  Round round;
  Lanes longest;  ///< The largest delay possible, rounded up.
  std::uint32_t k;
};

/// What a batch's runs meet whatever they play: schedules, delays, losses and noise.
class Environment {
 public:
  explicit Environment(const Batch& batch);

  /// Whether every run has a shared delay, and in which lanes that is so.
  bool all_shared() const { return all_shared_; }
  const Lanes& shared() const { return shared_; }

  /// For k = 1, 2, ... in turn. The last two stay valid.
  const Moment& moment(std::uint32_t k);

  /// Of past iterations, of which `oldest` is the first in each lane. 0 stands for none.
  void recall_radii(const Lanes& oldest, ConstLaneSpan iterations, LaneSpan radii) const;
  /// `Moment::longest` of a past iteration.
  Lanes longest_at(const Lanes& k) const;

  /// Writes d for consecutive players, infinite where the cost is lost. `spare` is as long.
  void draw_delays(const Moment& moment, std::size_t first_player, LaneSpan delays, LaneSpan spare) const;

  /// Adds the offset and the noise of a query to consecutive players' costs.
  void disturb(double k, std::size_t first_player, std::uint32_t query, LaneSpan costs, LaneSpan spare) const;

  static double bytes_for(const Batch& batch);

 private:
  static constexpr std::size_t kBlock = 16;

  /// The delay of the players whose number leaves one remainder.
  struct Law {
    LaneSchedule envelope;  ///< scale * k^exponent.
    Lanes loss, uniform, largest_spread;
    std::array<Lanes, 2 * kBlock> envelopes;                       ///< Beside the moments.
    std::map<const Delay*, std::vector<std::size_t>> by_quantile;  ///< The lanes of each delay that has one.

    /// Mends the rounding in values of the envelope, and raises `longest` to what they allow.
    void settle(LaneSpan values, LaneSpan longest) const;
  };

  void add_law(std::size_t player);
  void compute_block(std::uint32_t first);
  /// Calls `visit` with each of `count` players from the first, and its law.
  template <class Visit>
  void visit_laws(std::size_t first_player, std::size_t count, const Visit& visit) const;

  const Batch& batch_;
  Seeds seeds_;
  LaneSchedule step_, radius_;
  Lanes noise_, offset_, shared_;
  std::array<Moment, 2 * kBlock> moments_;
  std::vector<Law> laws_;
  Recent radii_ = {1, true};
  Recent longest_ = {1, true};
  bool grows_;
  bool all_shared_ = true;
  bool noisy_ = false;
  bool shifted_ = false;
  bool lossy_ = false;
};

inline Lanes round_to_whole(const Lanes& x) { return (x + 0x1p52) - 0x1p52; }

/// For x from 0 to infinity.
inline Lanes round_up(const Lanes& x) {
  const Lanes nearest = round_to_whole(x);
  return where(x - nearest, nearest + 1, nearest);
}

}  // namespace nashlag
