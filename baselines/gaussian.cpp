// Gaussian sampling, after Tatarenko and Kamgarpour: draw a point around X, play the nearest action, and step
// along J (draw - X) / sigma^2 within a shrunk set.
#include "baselines/baselines.h"
#include "core/learning/shrunk_sets.h"
#include "core/random/streams.h"

namespace nashlag {
namespace {

class Gaussian final : public Learner {
 public:
  explicit Gaussian(const LearnerSetup& setup)
      : Learner(setup),
        shrunk_(space()),
        regularisation_(setup.parameter("regularisation")),
        drawn_(space().dimension()),
        everyone_(players().size(), Lanes(1)) {
    for (const Slice& i : players()) {
      Seeds& own = seeds_.emplace_back();
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        own.of_lane[lane] = substream(setup.seeds[lane], number_of(i));
    }
  }

  /// Its mean square length is 1, so sigma is delta / sqrt(n).
  void sample_direction(const DirectionQuery& query) override {
    for (const Slice& i : space().free_places()) {
      const LaneSpan own = query.direction.subspan(i.first, i.size());
      draw_normals(seeds_[i.index], 0, query.iteration[i.index][0], 0, own);
      for (Lanes& entry : own) entry = entry / std::sqrt(static_cast<double>(i.size()));
    }
    space().lift(query.direction);
  }

  void play(const Round& round, const Query& query) override {
    vectorized([&] {
      for (std::size_t j = 0; j < drawn_.size(); ++j) {
        drawn_[j] = position()[j] + round.radius * query.direction[j];
        copy(query.direction[j], query.note[j]);
      }
    });
    space().project(drawn_, everyone_, query.played);
  }

  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    Feedback noted = feedback;
    noted.direction = feedback.note;
    scale_directions(noted, gradient);
  }

  void update(const Round& round, LaneSpan gradient, ConstLaneSpan moving) override {
    // k^(-1/8) falls more slowly than the radius, as a Tikhonov term must.
    const Lanes pull = regularisation_ / std::sqrt(std::sqrt(std::sqrt(round.k)));
    vectorized([&] {
      for (std::size_t j = 0; j < gradient.size(); ++j) {
        const Lanes& x = position()[j];
        gradient[j] = x - round.step * (gradient[j] + pull * (x - space().centre()[j]));
      }
    });
    shrunk_.project(gradient, {&round.radius, 1}, moving, point().x);
  }

 private:
  ShrunkSets shrunk_;
  Lanes regularisation_;
  std::vector<Seeds> seeds_;  ///< By player.
  LaneVector drawn_, everyone_;
};

}  // namespace

MethodType gaussian_type() {
  return {.name = "gaussian",
          .summary = "Gaussian sampling and a single cost (Tatarenko and Kamgarpour)",
          .make = make_learner<Gaussian>,
          .radius = Schedule{.scale = 0.3, .offset = 10, .exponent = 0.25},
          .parameters = {{"regularisation", "the pull toward the centre, for a merely monotone game", 0,
                          kNonNegative}},
          .takes_mirror = false,
          .keeps_note = true,
          .reads_start = false,
          .recalls_direction = false};
}

}  // namespace nashlag
