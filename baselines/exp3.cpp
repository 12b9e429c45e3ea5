// Exp3 with delays, after Bistritz, Zhou, Chen, Bambos and Blanchet: X is in proportion to the start times
// exp(-L), where L sums each loss that has come, times the step of the round that it was played in.
#include "baselines/arm_learner.h"
#include "baselines/baselines.h"

namespace nashlag {
namespace {

class Exp3 final : public ArmLearner {
 public:
  explicit Exp3(const LearnerSetup& setup) : ArmLearner(setup), start_(remember()) {
    std::ranges::copy(position(), start_.begin());
  }

  void update(const Round& /*round*/, LaneSpan scratch, ConstLaneSpan /*moving*/) override {
    vectorized([&] {
      for (const Slice& i : players()) {
        write_losses(i, scratch);
        for (std::size_t j = i.first; j < i.last; ++j) scratch[j] = start_[j] * exp(0 - scratch[j]);
        set_strategy(i, scratch);
      }
    });
  }

 private:
  Lanes weight_of(const Round& round) const override { return round.step; }

  LaneSpan start_;
};

}  // namespace

MethodType exp3_type() {
  // sqrt(log n / (n k)) is the usual step for n strategies, and that is near this for n from 2 to 15.
  return ArmLearner::type(
      {.name = "exp3",
       .summary = "exponential weights on pure strategies, with delays (Bistritz et al.)",
       .make = make_learner<Exp3>,
       .step = {.scale = 0.5, .offset = 0, .exponent = 0.5},
       .tunable = {{.key = "step.scale"}, {.key = "step.exponent", .high = 1, .linear = true}}});
}

}  // namespace nashlag
