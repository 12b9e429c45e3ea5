#pragma once

#include <map>

#include "core/archive/archive.h"
#include "core/measures/iteration_sample.h"
#include "core/measures/measure.h"

namespace nashlag {

/// The play so far, for the regret: all of it up to `kCapacity` iterations, and after that a sample of at most
/// as many. The sample is the same for every seed.
class PlaySample {
 public:
  static constexpr std::uint32_t kCapacity = 4096;

  PlaySample(const Space& space, std::size_t limits, std::uint32_t iterations, std::span<const Drift> drifts);

  /// The iteration that it wants next.
  std::uint32_t next() const;
  void add(const Play& play);

  /// For the iterations up to the present one, k. If they are more than `most`, one stands for several.
  std::vector<SampledIteration> up_to(std::uint32_t k, std::size_t most = kCapacity) const;
  bool has(std::uint32_t k) const { return rows_.contains(k); }
  /// Of `StageGame::priced`: the prices of the nearest equilibrium, if there are limits, and then the play.
  ConstLaneSpan joint(std::uint32_t k) const { return ConstLaneSpan(rows_.at(k)).first(joint_size_); }
  ConstLaneSpan costs(std::uint32_t k) const {
    return ConstLaneSpan(rows_.at(k)).subspan(joint_size_, players_);
  }
  std::vector<double> drifting(std::uint32_t k) const {
    return lane_of(ConstLaneSpan(rows_.at(k)).subspan(joint_size_ + players_), 0);
  }

  void transfer(Archive& archive);

 private:
  std::size_t joint_size_, players_;
  std::vector<SampledIteration> planned_;  ///< For the whole run.
  std::map<std::uint32_t, LaneVector> rows_;
  std::uint32_t added_ = 0;  ///< The last iteration that it has taken.
};

}  // namespace nashlag
