#pragma once

#include <array>
#include <memory>
#include <vector>

#include "core/engine/batch.h"

namespace nashlag {

/// Follows the unperturbed X of a batch, for its average and for `Learned`.
class Trail {
 public:
  explicit Trail(const Batch& batch);

  /// X_k, or the part of it from that coordinate on.
  void add(std::uint32_t k, std::size_t first, ConstLaneSpan position) {
    vectorized([position, sums = sums_.data() + first] {
      for (std::size_t j = 0; j < position.size(); ++j) sums[j] += position[j];
    });
    if (k == next_on_path_) extend_path(position);
  }

  bool wants_average(std::uint32_t k) const { return keeps_actions_ || k == batch_.iterations(); }
  /// At a recorded iteration, once all of X_k is added.
  ConstLaneSpan average(std::uint32_t k);
  void add_distance(const Lanes& of_average) { distances_.push_back(of_average); }

  /// At the last iteration, after `average`.
  void finish(ConstLaneSpan position, std::vector<RunResult>& results) const;

 private:
  void extend_path(ConstLaneSpan position);

  const Batch& batch_;
  bool keeps_actions_;  ///< In any of its runs.
  LaneVector sums_, average_, distances_, path_;
  std::array<std::size_t, 2> plane_ = {};  ///< The coordinates of the path.
  std::vector<std::uint32_t> path_iterations_;
  std::uint32_t next_on_path_ = 0;
};

}  // namespace nashlag
