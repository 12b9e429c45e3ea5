#pragma once

#include "core/archive/archive.h"
#include "core/measures/iteration_sample.h"
#include "core/simulation/batch.h"

namespace nashlag {

/// Whether a mean of that measure follows from the costs that the engine works out anyway.
bool is_mean_of_paid(const MeasureType& type, const Game& game);

/// One measure in a batch: the iterations at which it is taken, and its values so far.
class MeasureRecord {
 public:
  MeasureRecord(const MeasureType& type, const Batch& batch, bool keeps_actions);

  /// How often a mean over iterations takes its measure, at most.
  static std::size_t samples_for(const MeasureType& type, const Batch& batch);

  const MeasureType& type() const { return *type_; }
  std::uint32_t next() const { return taken_ < iterations_.size() ? iterations_[taken_].k : kNoIteration; }
  /// At the iteration `next`. Returns the measure's value there.
  std::optional<Lanes> take(const Play& play);
  /// A mean has one.
  const LaneVector& values() const { return values_; }

  // Of a mean, over its iterations so far. They are NaN if the measure had no value at one of those.
  Lanes mean(const PlayState& play) const;
  Lanes standard_error() const { return sqrt(variance_) / weight_; }

  void transfer(Archive& archive) { archive(taken_, values_, sum_, weight_, variance_, previous_); }

 private:
  void add_to_mean(const Lanes& value);

  const MeasureType* type_;
  std::uint32_t before_ = 0;  ///< The iterations that a mean leaves out.
  bool is_of_paid_;
  std::vector<SampledIteration> iterations_;
  std::size_t taken_ = 0;
  LaneVector values_;
  Lanes sum_ = 0, weight_ = 0, variance_ = 0, previous_ = 0;
};

}  // namespace nashlag
