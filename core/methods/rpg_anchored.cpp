// The residual estimate in Halpern's iteration: X <- P((1 - beta_k) X + beta_k X_1 - gamma_k G), with
// beta_k = a / (k + a). The pull towards the start damps rotation, and fades more quickly than the step.
#include <algorithm>

#include "core/methods/rpg.h"

namespace nashlag {
namespace {

class RpgAnchored final : public Learner {
 public:
  explicit RpgAnchored(const LearnerSetup& setup)
      : Learner(setup), pull_(setup.parameter("pull")), start_(remember()) {
    std::ranges::copy(point().dual(), start_.begin());
  }

  void estimate(const Feedback& feedback, LaneSpan gradient) override { scale_directions(feedback, gradient); }

  void update(const Round& round, LaneSpan gradient, ConstLaneSpan moving) override {
    const ConstLaneSpan current = point().dual();
    vectorized([&] {
      const Lanes beta = pull_ / (round.k + pull_);
      for (std::size_t j = 0; j < gradient.size(); ++j)
        gradient[j] = round.step * gradient[j] + beta * (current[j] - start_[j]);
    });
    descend(point(), 1, gradient, moving);
  }

 private:
  Lanes pull_;
  LaneSpan start_;
};

}  // namespace

MethodType rpg_anchored_type() {
  return {
      .name = "rpg-anchored",
      .summary = "rpg with a fading pull towards its start, for merely monotone games (no proof)",
      .make = make_learner<RpgAnchored>,
      .signal = Signal::kResidual,
      .step = {.scale = 1, .offset = 1000, .exponent = 0.75},
      .parameters = {{"pull", "a, in the share a / (k + a) that goes back to the start", 2, Range{.low = 2}}},
      .tunable = {tunable_step(), tunable_radius(), {.key = "pull", .low = 2}},
      .allows_groups = true};
}

}  // namespace nashlag
