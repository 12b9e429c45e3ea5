// Counter-based random numbers. A draw is a function of seed, purpose, player and iteration alone, so results
// ignore scheduling, all methods meet the same luck, and a past direction can be drawn again.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "nashlag/lanes.h"
#include "nashlag/slice.h"

namespace nashlag {

/// The fewest rounds of Philox4x32 in which its authors know of no statistical flaw.
inline constexpr unsigned kPhiloxRounds = 8;

enum class Purpose : std::uint32_t {
  kDirection,
  kDelay,
  kLoss,
  kNoise,
  kInstance,
  kResampling,
  kSearch,
  kStart,
  kWaking,
  kRandomPlay,
  kSampledStrategy,
  kArm
};

struct alignas(Lanes) Seeds {
  std::array<std::uint64_t, kLanes> of_lane = {};
  /// 0, or the number of players if the lanes hold `PlayerGroups`. The functions below then take the numbers of
  /// groups, and give each lane the draw of its own player.
  std::size_t grouped_players = 0;
};

/// Uniform on each player's unit sphere. `iterations` has one entry for all players or one for each.
/// `numbers` has the number in the whole game of each of `players`. A player whose iterations are all 0 may be
/// left out. Meanwhile it fetches `needed_soon`, if that is as long as `directions`: the memory has nothing
/// else to do.
void draw_directions(const Seeds& seeds, std::span<const std::size_t> numbers, std::span<const Slice> players,
                     ConstLaneSpan iterations, LaneSpan directions, const Lanes* needed_soon = nullptr);

/// Uniform on (0, 1) in steps of 2^-32, one for each player.
void draw_uniforms(const Seeds& seeds, Purpose purpose, std::size_t first_player, double iteration,
                   LaneSpan out);

/// The queries before it are those of noise.
inline constexpr std::uint32_t kDriftQuery = 4;

/// Standard normal, one for each player and query.
void draw_normals(const Seeds& seeds, std::size_t first_player, double iteration, std::uint32_t query,
                  LaneSpan out);

/// The seed of one of many independent sequences. It is the output function of SplitMix64.
inline std::uint64_t substream(std::uint64_t seed, std::uint64_t number) {
  const auto mixed = [](std::uint64_t z) {
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
  };
  return mixed(mixed(seed) + (number + 1) * 0x9e3779b97f4a7c15);
}

/// The same generator as a plain sequence, for work outside the loop.
class Sequence {
 public:
  Sequence(std::uint64_t seed, Purpose purpose) : purpose_(purpose) { seeds_.of_lane.fill(seed); }

  double uniform(double low = 0, double high = 1) {
    if (used_ == block_.size()) {
      draw_uniforms(seeds_, purpose_, 0, ++blocks_, block_);
      used_ = 0;
    }
    return low + (high - low) * block_[used_++][0];
  }

  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>(uniform(0, static_cast<double>(count)));
  }

 private:
  Seeds seeds_;
  std::array<Lanes, 16> block_;
  Purpose purpose_;
  double blocks_ = 0;
  std::size_t used_ = block_.size();
};

}  // namespace nashlag
