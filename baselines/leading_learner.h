#pragma once

#include "nashlag/method.h"

namespace nashlag {

/// The residual estimate, queried around a point one mirror step ahead of X_k.
class LeadingLearner : public Learner {
 public:
  explicit LeadingLearner(const LearnerSetup& setup)
      : Learner(setup), pull_(setup.space.dimension()), everyone_(setup.space.players().size(), Lanes(1)) {}

  void play(const Round& round, const Query& query) final {
    leading_point_ = point();
    write_pull(round, pull_);
    descend(leading_point_, 1, pull_, everyone_);
    perturb(leading_point_.x, round, query);
  }

  void estimate(const Feedback& feedback, LaneSpan gradient) final { scale_directions(feedback, gradient); }

 private:
  /// The leading point is P_(X_k)(-pull).
  virtual void write_pull(const Round& round, LaneSpan pull) = 0;

  Point leading_point_;
  LaneVector pull_;
  LaneVector everyone_;
};

}  // namespace nashlag
