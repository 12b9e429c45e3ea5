// A method of your own, with the whole command line: own-method run study.json
#include <nashlag/program.h>

namespace {

using nashlag::Lanes;

/// The single-point estimate, less a running mean of the player's costs. `Lanes` holds a number for each of
/// several runs and computes like one, with `where` in place of `if`.
class Centred final : public nashlag::Learner {
 public:
  explicit Centred(const nashlag::LearnerSetup& setup)
      : Learner(setup), rate_(setup.parameter("rate")), mean_(remember()) {}

  /// The perturbation, the queues and the mirror step stay the paper's.
  void estimate(const nashlag::Feedback& feedback, nashlag::LaneSpan gradient) override {
    for (const nashlag::Slice& i : players()) {
      Lanes& mean = mean_[i.first];
      const Lanes surprise = feedback.cost[i.index] - mean;
      for (std::size_t j = i.first; j < i.last; ++j) {
        gradient[j] = i.size() / feedback.radius[i.index] * surprise * feedback.direction[j];
      }
      // The origin is 0 in the runs where this player has no feedback now.
      mean = where(feedback.origin[i.index], mean + rate_ * surprise, mean);
    }
  }

 private:
  Lanes rate_;
  nashlag::LaneSpan mean_;
};

}  // namespace

int main(int argc, char** argv) {
  nashlag::Catalog catalog;
  catalog.add(nashlag::MethodType{
      .name = "centred",
      .summary = "the single-point estimate about a running mean",
      .make = nashlag::make_learner<Centred>,
      .parameters = {{"rate", "how fast the mean follows", 0.1, nashlag::kZeroToOne}},
      .resumable = true,  // All its state is in remember(), so checkpoints can hold it.
      .tunable = {
          nashlag::tunable_step(), nashlag::tunable_radius(), {.key = "rate", .low = 1e-4, .high = 1}}});
  return nashlag::run_program(argc, argv, catalog);
}
