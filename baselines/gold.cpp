// Héliou, Mertikopoulos and Zhou's single-point method: G_s = (n / delta_s) J_s u_s.
#include "baselines/baselines.h"
#include "core/learning/suitability.h"

namespace nashlag {
namespace {

class Gold final : public Learner {
 public:
  using Learner::Learner;

  void estimate(const Feedback& feedback, LaneSpan gradient) override { scale_directions(feedback, gradient); }
};

/// Not checked against the source; see docs/methods.md.
std::vector<std::string> gold_theorem(const MethodSettings& settings, const DelayShape& delay) {
  const double step = settings.step.exponent;
  const double radius = settings.radius.exponent;
  return Conditions()
      .holds("step exponent <= 1", step <= 1)
      .above("step exponent + radius exponent > 1", step + radius, 1)
      .above("2 step exponent - 2 radius exponent > 1", 2 * step - 2 * radius, 1)
      .above("2 step exponent - radius exponent > 1 + delay exponent", 2 * step - radius, 1 + delay.exponent)
      .holds("delays that are equal for all", delay.equal)
      .holds("the Euclidean mirror", settings.mirror == Mirror::kEuclidean)
      .unmet();
}

}  // namespace

MethodType gold_type() {
  return {.name = "gold",
          .summary = "the single-point estimate of Héliou, Mertikopoulos and Zhou",
          .make = make_learner<Gold>,
          .radius = Schedule{.scale = 1, .offset = 10, .exponent = 0.35},
          .unmet_conditions = gold_theorem,
          .needs_monotone = true,
          .allows_groups = true};
}

}  // namespace nashlag
