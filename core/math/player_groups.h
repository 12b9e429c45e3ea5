#pragma once

#include <algorithm>

#include "core/math/lane_access.h"

namespace nashlag {

/// The layout of a single run that has players in the lanes. Player i has lane i % 8 of group i / 8, and a
/// group has the entries that one player would. The spare lanes of the last group repeat the last player.
class PlayerGroups {
 public:
  explicit PlayerGroups(std::size_t players) : players_(players) {}

  std::size_t players() const { return players_; }
  std::size_t size() const { return (players_ + kLanes - 1) / kLanes; }
  std::size_t player_in(std::size_t group, std::size_t lane) const {
    return std::min(group * kLanes + lane, players_ - 1);
  }
  /// 1 in the lanes that are not spare.
  Lanes real_lanes(std::size_t group) const { return first_lanes(std::min(kLanes, players_ - group * kLanes)); }

  // Each player has the same number of entries. `whole` has them player after player.

  /// From the first lane.
  void group(ConstLaneSpan whole, LaneSpan grouped) const {
    const std::size_t each = whole.size() / players_;
    for (std::size_t g = 0; g < size(); ++g) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        for (std::size_t j = 0; j < each; ++j)
          grouped[g * each + j][lane] = whole[player_in(g, lane) * each + j][0];
      }
    }
  }

  /// Into every lane.
  void ungroup(ConstLaneSpan grouped, LaneSpan whole) const {
    vectorized([=, players = players_, each = grouped.size() / size()] {
      for (std::size_t i = 0; i < players; ++i) {
        for (std::size_t j = 0; j < each; ++j)
          fill(grouped[i / kLanes * each + j][i % kLanes], whole[i * each + j]);
      }
    });
  }

  LaneVector grouped(ConstLaneSpan whole) const {
    LaneVector entries(whole.size() / players_ * size());
    group(whole, entries);
    return entries;
  }

  LaneVector ungrouped(ConstLaneSpan grouped) const {
    LaneVector entries(grouped.size() / size() * players_);
    ungroup(grouped, entries);
    return entries;
  }

 private:
  std::size_t players_;
};

}  // namespace nashlag
