#pragma once

#include "core/math/lane_schedule.h"
#include "core/math/recent_values.h"
#include "nashlag/method.h"

namespace nashlag {

/// The step and the radius of one method in each lane. It has no state that a result depends on.
class Schedules {
 public:
  /// The radii of the last `remembered` iterations are looked up, and older ones worked out again.
  Schedules(const std::array<const MethodSettings*, kLanes>& settings, std::size_t remembered) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      step_.set(lane, settings[lane]->step);
      radius_.set(lane, settings[lane]->radius);
    }
    radii_ = {remembered, radius_.lanes_agree()};
  }

  /// k is at most one below the highest that was asked for.
  const Round& at(std::uint64_t k) {
    if (k >= block_end_) compute_block(k - (k - 1) % kBlock);
    return rounds_[(k - 1) % rounds_.size()];
  }

  /// Of past iterations, of which `oldest` is the first in each lane. 0 stands for none.
  void recall_radii(const Lanes& oldest, ConstLaneSpan iterations, LaneSpan radii) const {
    radii_.look_up(iterations, radii);
    if (radii_.has(oldest)) return;
    for (std::size_t i = 0; i < radii.size(); ++i) {
      if (!radii_.has(iterations[i])) radii[i] = radius_at(larger(iterations[i], 1));
    }
  }

  [[gnu::noinline]] Lanes radius_at(const Lanes& k) const {
    Lanes radius = k;
    radius_.evaluate({&radius, 1});
    return radius;
  }

 private:
  /// Iterations that are worked out at once.
  static constexpr std::size_t kBlock = 16;

  [[gnu::noinline]] void compute_block(std::uint64_t first) {
    std::array<Lanes, kBlock> steps;
    std::array<Lanes, kBlock> radii;
    step_.evaluate_from(static_cast<double>(first), std::span(steps));
    radius_.evaluate_from(static_cast<double>(first), std::span(radii));
    for (std::size_t j = 0; j < kBlock; ++j) {
      rounds_[(first - 1 + j) % rounds_.size()] = {steps[j], radii[j], static_cast<double>(first + j)};
      radii_.add(first + j, radii[j]);
    }
    block_end_ = first + kBlock;
  }

  LaneSchedule step_, radius_;
  std::array<Round, 2 * kBlock> rounds_;
  RecentValues radii_ = {1, true};
  std::uint64_t block_end_ = 1;
};

}  // namespace nashlag
