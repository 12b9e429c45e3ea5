// Huang and Hu's Algorithm 1: G_s = (n / delta_s) (J_s - J_(s-1)) u_s.
#include "core/methods/rpg.h"

#include "core/learning/suitability.h"

namespace nashlag {
namespace {

class Rpg final : public Learner {
 public:
  using Learner::Learner;

  void estimate(const Feedback& feedback, LaneSpan gradient) override { scale_directions(feedback, gradient); }
};

std::vector<std::string> theorem_1(const MethodSettings& settings, const DelayShape& delay) {
  const double step = settings.step.exponent;
  const double radius = settings.radius.exponent;
  return Conditions()
      .above("step exponent > 0.5", step, 0.5)
      .holds("step exponent <= 1", step <= 1)
      .above("step exponent > radius exponent", step, radius)
      .above("step exponent + radius exponent > 1", step + radius, 1)
      .above("2 step exponent - delay exponent > 1", 2 * step - delay.exponent, 1)
      .holds("delays that are bounded or equal for all", delay.exponent == 0 || delay.equal)
      .unmet();
}

}  // namespace

MethodType rpg_type() {
  return {.name = "rpg",
          .summary = "the paper's residual estimate, from one cost per iteration",
          .make = make_learner<Rpg>,
          .signal = Signal::kResidual,
          .unmet_conditions = theorem_1,
          .allows_groups = true};
}

}  // namespace nashlag
