// Extremum seeking in games, after Frihauf, Krstić and Başar: each coordinate adds a sine of its own frequency
// to its action, and moves against its cost times that sine.
#include <numbers>
#include <numeric>

#include "baselines/baselines.h"
#include "core/formula/elementary.h"
#include "core/learning/shrunk_sets.h"

namespace nashlag {
namespace {

/// In radians per iteration, for coordinate m of the game. All lie between pi/3 and 2 pi/3, so none is the
/// double, the sum or the difference of others, even after aliasing. They are spaced unevenly, which keeps
/// the products of three sines off them too.
double frequency_of(std::size_t m, std::size_t coordinates) {
  const auto place = static_cast<double>(m);
  const double jitter = std::fmod((place + 1) * (place + 1) * std::numbers::phi, 1);
  return std::numbers::pi / 3 * (1 + (place + 0.25 + jitter / 2) / static_cast<double>(coordinates));
}

class ExtremumSeeking final : public Learner {
 public:
  explicit ExtremumSeeking(const LearnerSetup& setup)
      : Learner(setup),
        shrunk_(space()),
        washout_(setup.parameter("washout")),
        level_(remember(players().size())),
        has_level_(remember(players().size())),
        everyone_(players().size(), Lanes(1)),
        frequencies_(zero_lanes((space().dimension() + kLanes - 1) / kLanes)),
        sines_(frequencies_) {
    const std::span<const std::size_t> dimensions = game_dimensions();
    std::vector<std::size_t> before(dimensions.size() + 1);
    std::partial_sum(dimensions.begin(), dimensions.end(), before.begin() + 1);
    for (const Slice& i : players()) {
      for (std::size_t j = i.first; j < i.last; ++j)
        frequencies_[j / kLanes][j % kLanes] = frequency_of(before[number_of(i)] + j - i.first, before.back());
    }
  }

  /// No longer than 1, so that the radius bounds it.
  void sample_direction(const DirectionQuery& query) override {
    for (std::size_t j = 0; j < sines_.size(); ++j)
      sines_[j] = formula::sine_of(frequencies_[j] * query.iteration[0][0], 0);
    vectorized([&] {
      for (const Slice& i : space().free_places()) {
        const double amplitude = 1 / std::sqrt(static_cast<double>(i.size()));
        for (std::size_t j = i.first; j < i.last; ++j)
          fill(amplitude * sines_[j / kLanes][j % kLanes], query.direction[j]);
      }
    });
    space().lift(query.direction);
  }

  void play(const Round& round, const Query& query) override {
    shrunk_.project(position(), {&round.radius, 1}, everyone_, query.played);
    vectorized([&] {
      for (std::size_t j = 0; j < query.played.size(); ++j) {
        query.played[j] += round.radius * query.direction[j];
        copy(query.direction[j], query.note[j]);
      }
    });
  }

  /// (2 / a) (J - level) sin(omega s), where a is the amplitude.
  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    vectorized([&] {
      for (const Slice& i : players()) {
        const Lanes& came = feedback.origin[i.index];
        const Lanes level = where(has_level_[i.index], level_[i.index], feedback.cost[i.index]);
        const Lanes swing = feedback.cost[i.index] - level;
        const Lanes weight = 2 * space().intrinsic_dimension(i) * swing / feedback.radius[i.index];
        for (std::size_t j = i.first; j < i.last; ++j) gradient[j] = weight * feedback.note[j];
        level_[i.index] = where(came, level + washout_ * swing, level_[i.index]);
        has_level_[i.index] = where(came, 1, has_level_[i.index]);
      }
    });
  }

 private:
  ShrunkSets shrunk_;
  Lanes washout_;
  LaneSpan level_, has_level_;  ///< By player: the slow part of its cost, which the washout filter takes away.
  LaneVector everyone_;
  LaneVector frequencies_, sines_;  ///< All runs have the same, so here the lanes hold coordinates.
};

}  // namespace

MethodType extremum_seeking_type() {
  return {.name = "extremum-seeking",
          .summary = "a sine of its own frequency for each coordinate (Frihauf, Krstić and Başar)",
          .make = make_learner<ExtremumSeeking>,
          .step = {.scale = 0.001, .offset = 1000, .exponent = 0},
          .radius = Schedule{.scale = 0.05, .offset = 10, .exponent = 0},
          .parameters = {{"washout", "how fast the filter follows the level of the cost", 0.2, kZeroToOne}},
          .keeps_note = true,
          .reads_start = false,
          .recalls_direction = false,
          .caveat = "assumes more than the paper does (each player is told its index and all dimensions)"};
}

}  // namespace nashlag
