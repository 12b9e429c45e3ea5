// Two queries an iteration: G_s = (n / delta_s) (J(anchor + delta_s u_s) - J(anchor)) u_s.
#include "baselines/baselines.h"

namespace nashlag {
namespace {

class TwoPoint final : public Learner {
 public:
  using Learner::Learner;

  void play(const Round& round, const Query& query) override {
    Learner::play(round, query);
    vectorized([&] {
      for (std::size_t j = 0; j < query.anchor.size(); ++j) {
        query.anchor[j] = query.played[j] - round.radius * query.direction[j];
      }
    });
  }

  void estimate(const Feedback& feedback, LaneSpan gradient) override { scale_directions(feedback, gradient); }
};

}  // namespace

MethodType two_point_type() {
  return {.name = "two-point",
          .summary = "a difference of two costs per iteration",
          .make = make_learner<TwoPoint>,
          .signal = Signal::kTwoPoint,
          .allows_groups = true};
}

}  // namespace nashlag
