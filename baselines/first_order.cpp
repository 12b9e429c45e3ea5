// Mirror descent on the exact partial gradient, delayed alike: the yardstick for what bandit feedback costs.
#include <algorithm>

#include "baselines/baselines.h"

namespace nashlag {
namespace {

class FirstOrder final : public Learner {
 public:
  using Learner::Learner;

  void play(const Round& /*round*/, const Query& query) override {
    std::copy(position().begin(), position().end(), query.played.begin());
  }

  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    std::copy(feedback.note.begin(), feedback.note.end(), gradient.begin());
  }
};

}  // namespace

MethodType first_order_type() {
  return {.name = "first-order",
          .summary = "the exact gradient, delayed alike; a yardstick, not a bandit method",
          .make = make_learner<FirstOrder>,
          .signal = Signal::kGradient,
          .radius = std::nullopt,
          .tunable = {tunable_step(), {.key = "step.exponent", .high = 1, .linear = true}},
          .allows_groups = true};
}

}  // namespace nashlag
