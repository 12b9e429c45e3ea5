#pragma once

#include "core/simulation/batch.h"

namespace nashlag {

/// Play beside the moving equilibrium, for a figure. It covers the whole run, or its last three cycles if the
/// drift repeats itself more often, since evenly spaced points could not show more.
class EquilibriumTrack {
 public:
  static constexpr std::uint32_t kPoints = 100;
  static constexpr std::size_t kMostCoordinates = 48;
  static constexpr std::size_t kMostLanes = 2 * kMostCoordinates * kPoints;

  /// It shows none of the players who are `left_out`, unless all are.
  EquilibriumTrack(const Batch& batch, std::span<const std::size_t> left_out);

  std::uint32_t next() const;
  void add(const Play& play);
  /// As `Learned::track`, for the coordinate in which the equilibrium has moved most.
  std::vector<double> of_lane(std::size_t lane) const;

  void transfer(Archive& archive) { archive(played_, equilibria_); }

 private:
  std::vector<std::uint32_t> iterations_;
  std::vector<std::size_t> coordinates_;
  LaneVector played_, equilibria_;  ///< By iteration, then coordinate.
};

}  // namespace nashlag
