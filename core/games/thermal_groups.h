#pragma once

#include <cstdint>

#include "core/games/thermal.h"
#include "core/math/player_groups.h"
#include "core/math/threads.h"

namespace nashlag {

/// A thermal game that is not `LoadRange::kExtreme`, laid out for one run with players in the lanes.
struct ThermalGroups {
  /// What a building pays for being in one clique is -weight * log_share.
  struct Membership {
    std::size_t player;
    double weight;
    const double* log_share;
  };

  /// One thread's work: some groups, and some cliques, whose members may be in any groups.
  struct Part {
    std::size_t first_group, end_group;
    std::vector<std::span<const std::uint32_t>> cliques = {};  ///< Parts of `members`.
    LaneVector terms = {};                                     ///< A number for each clique and slot.
    LaneVector shares = {}, logs = {};                         ///< A number for each member of each clique.
    std::vector<Membership> memberships = {};                  ///< Of its groups, in the order of the cliques.
  };

  /// `of` must outlive it.
  ThermalGroups(const ThermalCosts& of, std::size_t part_count);
  /// Its parts refer to each other.
  ThermalGroups(const ThermalGroups&) = delete;
  ThermalGroups& operator=(const ThermalGroups&) = delete;

  void costs(ConstLaneSpan x, LaneSpan by_group, Threads& threads);

  const ThermalCosts& model;
  PlayerGroups groups;
  LaneVector lambda;
  LaneVector removal;                  ///< exp(-C x).
  std::vector<std::uint32_t> members;  ///< Clique after clique: the place of each one's first number in x.
  std::vector<Part> parts;
};

}  // namespace nashlag
