#pragma once

#include "core/simulation/batch.h"

namespace nashlag {

/// The errors in the costs that the players of a batch observe.
class Noise {
 public:
  explicit Noise(const Batch& batch);

  /// Draws the errors of one query at iteration k. `costs` are the game's own, by player.
  void draw(double k, std::uint32_t query, ConstLaneSpan costs);
  /// Adds the offset, and the errors that were drawn last.
  void add_to(LaneSpan costs) const;
  const Lanes& offset() const { return offset_; }

 private:
  void make_heavy_tailed(double k, std::uint32_t query);

  Seeds seeds_;
  Lanes offset_, relative_;
  Lanes degrees_;  ///< 0 unless the law is Student's.
  bool noisy_ = false;
  bool shifted_ = false;
  LaneVector sizes_;  ///< By player.
  LaneVector errors_, second_normals_;
};

}  // namespace nashlag
