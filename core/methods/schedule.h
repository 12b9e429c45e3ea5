#pragma once

#include "nashlag/method.h"

namespace nashlag {

/// A schedule for each lane.
class LaneSchedule {
 public:
  void set(std::size_t lane, const Schedule& schedule) {
    scale_[lane] = schedule.scale;
    offset_[lane] = schedule.offset;
    exponent_[lane] = schedule.exponent;
    max_[lane] = schedule.max;
  }

  /// The values at k = first, first + 1, ... In stages, so that the logarithms and exponentials overlap.
  void evaluate(double first, LaneSpan values) const {
    vectorized([&] {
      for (std::size_t j = 0; j < values.size(); ++j) values[j] = log(first + static_cast<double>(j) + offset_);
      for (Lanes& value : values) value = exp(0 - exponent_ * value);
      for (Lanes& value : values) value = where(scale_ * value - max_, max_, scale_ * value);
    });
  }

 private:
  Lanes scale_ = 1;
  Lanes offset_ = 0;
  Lanes exponent_ = 0;
  Lanes max_ = 1;
};

inline Lanes value_at(const Schedule& schedule, double k) {
  LaneSchedule lanes;
  for (std::size_t lane = 0; lane < kLanes; ++lane) lanes.set(lane, schedule);
  Lanes value;
  lanes.evaluate(k, {&value, 1});
  return value;
}

}  // namespace nashlag
