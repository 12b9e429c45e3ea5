// Optimistic mirror descent: the leading point repeats the estimate applied at k - 1, if there was one.
#include "baselines/baselines.h"
#include "baselines/leading_learner.h"

namespace nashlag {
namespace {

class Omd final : public LeadingLearner {
 public:
  explicit Omd(const LearnerSetup& setup) : LeadingLearner(setup), applied_(remember()) {}

  void update(const Round& round, LaneSpan gradient, ConstLaneSpan moving) override {
    vectorized([&] {
      for (const Slice& i : players()) {
        for (std::size_t j = i.first; j < i.last; ++j) applied_[j] = where(moving[i.index], gradient[j], 0);
      }
    });
    Learner::update(round, gradient, moving);
  }

 private:
  void write_pull(const Round& round, LaneSpan pull) override {
    vectorized([&] {
      for (std::size_t j = 0; j < pull.size(); ++j) pull[j] = round.step * applied_[j];
    });
  }

  LaneSpan applied_;
};

}  // namespace

MethodType omd_type() {
  return {.name = "omd",
          .summary = "the residual estimate at an optimistic leading point",
          .make = make_learner<Omd>,
          .signal = Signal::kResidual,
          .allows_groups = true};
}

}  // namespace nashlag
