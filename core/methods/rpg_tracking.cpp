// The residual estimate with a control variate: each player tracks a guess h of its own gradient, and estimates
// only what h fails to explain. Our own method; no theorem is claimed.
#include "core/methods/rpg.h"

namespace nashlag {
namespace {

class RpgTracking final : public Learner {
 public:
  explicit RpgTracking(const LearnerSetup& setup)
      : Learner(setup),
        rate_(setup.parameter("rate")),
        floor_(setup.parameter("floor")),
        guess_(remember()),
        last_played_(remember()) {}

  void play(const Round& round, const Query& query) override {
    Learner::play(round, query);
    vectorized([&] {
      for (std::size_t j = 0; j < last_played_.size(); ++j) {
        query.note[j] = query.played[j] - last_played_[j];
        last_played_[j] = query.played[j];
      }
    });
  }

  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    const ConstLaneSpan change = feedback.note;
    vectorized([&] {
      for (const Slice& i : players()) {
        Lanes error = feedback.cost[i.index];
        Lanes squares = 0;
        for (std::size_t j = i.first; j < i.last; ++j) {
          error = error - guess_[j] * change[j];
          squares += change[j] * change[j];
        }
        const std::size_t n = space().intrinsic_dimension(i);
        const Lanes weight = n * error / feedback.radius[i.index];
        // Up to three dimensions, two directions coincide so often that 1 / squares has no mean.
        const Lanes least = (n <= 3 ? 1 : 0) * floor_ * feedback.radius[i.index] * feedback.radius[i.index];
        const Lanes gain = rate_ * error / where(least - squares, least, squares);
        const Lanes learns = where(feedback.origin[i.index], squares, 0);
        for (std::size_t j = i.first; j < i.last; ++j) {
          gradient[j] = guess_[j] + weight * feedback.direction[j];
          guess_[j] = where(learns, guess_[j] + gain * change[j], guess_[j]);
        }
      }
    });
  }

 private:
  Lanes rate_;
  Lanes floor_;
  LaneSpan guess_;
  LaneSpan last_played_;
};

}  // namespace

MethodType rpg_tracking_type() {
  return {.name = "rpg-tracking",
          .summary = "rpg less a running guess of the player's own gradient (empirical, no proof)",
          .make = make_learner<RpgTracking>,
          .signal = Signal::kResidual,
          .parameters = {{"rate", "how fast the guess follows", 0.02, kZeroToOne},
                         {"floor",
                          "a change of action counts as at least floor * radius^2, for up to 3 coordinates", 2,
                          kNonNegative}},
          .keeps_note = true,
          .allows_groups = true};
}

}  // namespace nashlag
