#pragma once

#include "core/archive/archive.h"
#include "core/measures/measure.h"

namespace nashlag {

/// One measure in a batch: the iterations at which it is taken, and its values so far.
class MeasureRecord {
 public:
  MeasureRecord(const MeasureType& type, std::span<const std::uint32_t> recorded, bool keeps_actions);

  /// How often a mean over iterations takes its measure, at most.
  static std::size_t samples_for(const MeasureType& type) {
    return type.loss == MeasureType::kNoLoss ? 1024 : 256;
  }

  const MeasureType& type() const { return *type_; }
  std::uint32_t next() const { return taken_ < iterations_.size() ? iterations_[taken_] : kNoIteration; }
  /// At the iteration `next`. Returns the measure's value there.
  std::optional<Lanes> take(const Play& play);
  /// A mean has one, which is NaN until it is first taken.
  const LaneVector& values() const { return values_; }

  void transfer(Archive& archive) { archive(taken_, values_, sum_, weight_); }

 private:
  void choose_samples(std::uint32_t last);

  const MeasureType* type_;
  std::vector<std::uint32_t> iterations_;
  std::vector<double> weights_;  ///< Of a mean: how many iterations each of those stands for.
  std::size_t taken_ = 0;
  LaneVector values_;
  Lanes sum_ = 0, weight_ = 0;
};

}  // namespace nashlag
