// Reflected mirror descent: the leading point reflects X_(k-1) through X_k, in the mirror's coordinates.
#include <algorithm>

#include "baselines/baselines.h"
#include "baselines/leading_learner.h"

namespace nashlag {
namespace {

class Rmd final : public LeadingLearner {
 public:
  explicit Rmd(const LearnerSetup& setup) : LeadingLearner(setup), previous_(remember()) {
    const ConstLaneSpan start = point().dual();
    std::copy(start.begin(), start.end(), previous_.begin());
  }

 private:
  void write_pull(const Round& /*round*/, LaneSpan pull) override {
    const ConstLaneSpan current = point().dual();
    vectorized([&] {
      for (std::size_t j = 0; j < pull.size(); ++j) {
        pull[j] = previous_[j] - current[j];
        previous_[j] = current[j];
      }
    });
  }

  LaneSpan previous_;
};

}  // namespace

MethodType rmd_type() {
  return {.name = "rmd",
          .summary = "the residual estimate at a reflected leading point",
          .make = make_learner<Rmd>,
          .signal = Signal::kResidual,
          .allows_groups = true};
}

}  // namespace nashlag
