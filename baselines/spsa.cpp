// Spall's simultaneous perturbation, at one cost per iteration: play c + delta u, then c - delta u, and step
// along the difference. The entries of u are random signs.
#include "baselines/baselines.h"
#include "core/learning/random_directions.h"
#include "core/learning/shrunk_sets.h"

namespace nashlag {
namespace {

/// 1 for an odd count, and 0 for an even one.
Lanes parity_of(const Lanes& count) { return count - 2 * nearest_whole(count / 2 - 0.25); }

class Spsa final : public Learner {
 public:
  explicit Spsa(const LearnerSetup& setup)
      : Learner(setup),
        shrunk_(space()),
        centre_(remember()),
        radius_(remember(1)),
        pairs_(players().size()),
        everyone_(players().size(), Lanes(1)) {}

  void sample_direction(const DirectionQuery& query) override {
    vectorized([&] {
      for (std::size_t i = 0; i < pairs_.size(); ++i)
        pairs_[i] = (query.iteration[i] + parity_of(query.iteration[i])) / 2;
    });
    draw_directions(query.random.seeds, query.random.numbers, space().free_places(), pairs_, query.direction);
    vectorized([&] {
      for (const Slice& i : space().free_places()) {
        const Lanes entry =
            (2 * parity_of(query.iteration[i.index]) - 1) / std::sqrt(static_cast<double>(i.size()));
        for (std::size_t j = i.first; j < i.last; ++j)
          query.direction[j] = where(query.direction[j], entry, 0 - entry);
      }
    });
    space().lift(query.direction);
  }

  /// Both queries of a pair have one centre and one radius, even if a late estimate moves X between them.
  void play(const Round& round, const Query& query) override {
    if (std::fmod(round.k, 2) == 1) {
      radius_[0] = round.radius;
      shrunk_.project(position(), radius_, everyone_, centre_);
    }
    vectorized([&] {
      for (std::size_t j = 0; j < centre_.size(); ++j)
        query.played[j] = centre_[j] + radius_[0] * query.direction[j];
    });
  }

  /// The residual of an odd iteration spans two pairs, so it says nothing.
  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    scale_directions(feedback, gradient);
    vectorized([&] {
      for (const Slice& i : players()) {
        const Lanes weight = (1 - parity_of(feedback.origin[i.index])) / 2;
        for (std::size_t j = i.first; j < i.last; ++j) gradient[j] = weight * gradient[j];
      }
    });
  }

 private:
  ShrunkSets shrunk_;
  LaneSpan centre_, radius_;
  LaneVector pairs_, everyone_;
};

}  // namespace

MethodType spsa_type() {
  return {.name = "spsa",
          .summary = "random signs, and the difference of two iterations' costs (Spall)",
          .make = make_learner<Spsa>,
          .signal = Signal::kResidual,
          .step = {.scale = 0.1, .offset = 1000, .exponent = 0.602},
          .radius = Schedule{.scale = 0.1, .offset = 0, .exponent = 0.101},
          .reads_start = false};
}

}  // namespace nashlag
