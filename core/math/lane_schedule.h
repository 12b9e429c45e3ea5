#pragma once

#include "core/math/lane_access.h"
#include "core/math/lane_math.h"
#include "nashlag/schedule.h"

namespace nashlag {

/// A schedule for each lane.
class LaneSchedule {
 public:
  /// For each lane in turn.
  void set(std::size_t lane, const Schedule& schedule) {
    scale_[lane] = schedule.scale;
    offset_[lane] = schedule.offset;
    exponent_[lane] = schedule.exponent;
    max_[lane] = schedule.max;
    for (const Lanes* part : {&scale_, &offset_, &exponent_, &max_})
      lanes_agree_ = lanes_agree_ && (*part)[lane] == (*part)[0];
  }

  bool lanes_agree() const { return lanes_agree_; }

  /// The values at k = first, first + 1, ... If the lanes agree, each works out other iterations.
  template <std::size_t kCount>
  void evaluate_from(double first, std::span<Lanes, kCount> values) const {
    std::array<Lanes, kCount / kLanes> packed;
    for (std::size_t j = 0; j < kCount; ++j) packed[j / kLanes][j % kLanes] = first + static_cast<double>(j);
    if (lanes_agree_) evaluate(packed);
    vectorized([&] {
      for (std::size_t j = 0; j < kCount; ++j) fill(packed[j / kLanes][j % kLanes], values[j]);
    });
    if (!lanes_agree_) evaluate(values);
  }

  /// Turns iterations into their values.
  void evaluate(LaneSpan values) const {
    vectorized([&] {
      for (Lanes& value : values) value += offset_;
      take_logs(values);
      for (Lanes& value : values) value = 0 - exponent_ * value;
      take_exps(values);
      for (Lanes& value : values) value = where(scale_ * value - max_, max_, scale_ * value);
    });
  }

 private:
  Lanes scale_ = 1;
  Lanes offset_ = 0;
  Lanes exponent_ = 0;
  Lanes max_ = 1;
  bool lanes_agree_ = true;
};

}  // namespace nashlag
