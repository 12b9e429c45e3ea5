// Zimmert and Seldin's Tsallis-INF for arbitrary delays. In round t, X minimises
//   L.x - 2 sqrt(t) sum(sqrt(x)) + sqrt(2 D / log n) sum(x log x),
// where L sums the losses that have come, and D sums over the rounds the costs that were still awaited.
#include "baselines/arm_learner.h"
#include "baselines/baselines.h"
#include "core/math/lane_access.h"

namespace nashlag {
namespace {

class TsallisInf final : public ArmLearner {
 public:
  explicit TsallisInf(const LearnerSetup& setup)
      : ArmLearner(setup),
        rate_(setup.parameter("rate")),
        total_delay_(remember(players().size())),
        prior_(remember()),
        roots_(remember()),
        steps_(roots_.size()),
        slopes_(roots_.size()) {
    for (const Slice& i : players()) {
      log_sizes_.push_back(log(Lanes(static_cast<double>(i.size())))[0]);
      // These losses make the start the minimum of the first round.
      for (std::size_t j = i.first; j < i.last; ++j) prior_[j] = roots_[j] = 1 / sqrt(probability(i, j));
    }
  }

  void update(const Round& round, LaneSpan scratch, ConstLaneSpan /*moving*/) override {
    vectorized([&] {
      for (const Slice& i : players()) {
        total_delay_[i.index] += awaited(i);
        write_losses(i, scratch);
        for (std::size_t j = i.first; j < i.last; ++j) scratch[j] = prior_[j] + rate_ * scratch[j];
        minimise(i, scratch, std::sqrt(round.k + 1), sqrt(2 * total_delay_[i.index] / log_sizes_[i.index]));
        for (std::size_t j = i.first; j < i.last; ++j) scratch[j] = 1 / (roots_[j] * roots_[j]);
        set_strategy(i, scratch);
      }
    });
  }

 private:
  /// With z = 1 / sqrt(x), the minimum has tsallis z + 2 entropy log z = L + one multiplier. Newton's method
  /// solves that and sum(x) = 1 together, from the last round's z.
  void minimise(const Slice& i, ConstLaneSpan losses, double tsallis, const Lanes& entropy) {
    constexpr int kMostSteps = 200;
    const bool has_entropy = any_positive(entropy);
    Lanes open = 1;
    for (int step = 0; step < kMostSteps && any_positive(open); ++step) {
      Lanes excess = -1;
      Lanes sensitivity = 0;
      for (std::size_t j = i.first; j < i.last; ++j) {
        const Lanes inverse = 1 / roots_[j];
        slopes_[j] = 1 / (tsallis + 2 * entropy * inverse);
        steps_[j] = losses[j] - tsallis * roots_[j] - 2 * entropy * (has_entropy ? log(roots_[j]) : 0);
        const Lanes fall = 2 * inverse * inverse * inverse * slopes_[j];
        excess += inverse * inverse - fall * steps_[j];
        sensitivity += fall;
      }
      const Lanes multiplier = excess / sensitivity;
      Lanes change = 0;
      for (std::size_t j = i.first; j < i.last; ++j) {
        const Lanes next = larger(roots_[j] + (steps_[j] + multiplier) * slopes_[j], larger(roots_[j] / 2, 1));
        change = larger(change, magnitude_of(next / roots_[j] - 1));
        roots_[j] = where(open, next, roots_[j]);
      }
      // What is left after a step is about its square.
      open = where(change - 1e-7, open, 0);
    }
  }

  Lanes rate_;
  std::vector<double> log_sizes_;
  LaneSpan total_delay_;  ///< D, by player.
  LaneSpan prior_, roots_;
  LaneVector steps_, slopes_;
};

}  // namespace

MethodType tsallis_inf_type() {
  return ArmLearner::type(
      {.name = "tsallis-inf",
       .summary = "follows the regularised leader among pure strategies, with delays (Zimmert and Seldin)",
       .make = make_learner<TsallisInf>,
       .parameters = {{"rate", "multiplies the losses; 1 is the source's", 1, kPositive}},
       .takes_step = false,
       .tunable = {{.key = "rate"}}});
}

}  // namespace nashlag
