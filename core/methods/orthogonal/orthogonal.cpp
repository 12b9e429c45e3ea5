// Players hold their points for whole periods, and perturb them along orthogonal codes. Each then reads its own
// gradient from its costs, free of the others' perturbations. Our own method; no theorem is claimed.
#include "core/methods/orthogonal/orthogonal.h"

#include <algorithm>
#include <numeric>

#include "core/methods/orthogonal/descent.h"
#include "core/methods/orthogonal/epochs.h"
#include "core/methods/orthogonal/period_buffer.h"
#include "core/methods/orthogonal/radius_rule.h"

namespace nashlag {
namespace orthogonal {
namespace {

/// `position()` is the point that is held. It changes only between periods, so that a period's costs have one
/// level.
class Orthogonal final : public Learner {
 public:
  explicit Orthogonal(const LearnerSetup& setup)
      : Learner(setup),
        remember_([this](std::size_t count) { return remember(count); }),
        codes_(setup, game_dimensions()),
        period_(codes_.layout().period),
        buffer_(players().size(), period_, remember_, remember_list()),
        demodulator_(space(), codes_, remember_),
        radius_rule_(space(), codes_.layout(), remember_),
        epochs_(space(), remember_),
        descent_(space(), position(), remember_),
        ended_(space()),
        finished_(remember(1)),
        newest_(remember()),
        sums_(remember()),
        lengths_(remember(players().size())),
        scatters_(remember(players().size())),
        floors_(remember(players().size())),
        radii_(remember(players().size())),
        opened_(players().size()),
        asking_(players().size()),
        costs_(period_),
        gradient_(zero_lanes(space().dimension())) {
    open_epochs(0);
    begin_period(0);
  }

  void sample_direction(const DirectionQuery& query) override {
    codes_.write(whole(query.iteration[0][0]), query.direction);
    space().lift(query.direction);
  }

  void play(const Round& /*round*/, const Query& query) override { perturb(position(), radii_, query); }

  /// The gradient that it gives is only for the record.
  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    buffer_.receive(finished_[0][0] + 1, feedback.origin, feedback.cost);
    vectorized([gradient, newest = newest_] {
      for (std::size_t j = 0; j < gradient.size(); ++j) gradient[j] = newest[j];
    });
  }

  void update(const Round& round, LaneSpan /*gradient*/, ConstLaneSpan /*moving*/) override {
    finished_[0] = round.k;
    if ((whole(round.k) & (period_ - 1)) != 0) return;
    const double now = round.k / static_cast<double>(period_);
    open_epochs(now);
    std::ranges::fill(asking_, 1);
    while (std::ranges::any_of(asking_, any_positive)) {
      vectorized([&] {
        for (const Slice& i : players()) end_epoch(i, read_period(i), now);
      });
      if (std::ranges::any_of(ended_.length, any_positive)) step(now);
    }
    begin_period(now);
  }

 private:
  struct Period {
    Lanes ready, number, age;
  };

  void open_epochs(double now) {
    vectorized([&] {
      for (const Slice& i : players()) opened_[i.index] = epochs_.open(i, now);
    });
  }

  /// Adds the player's next period, where it is ready, to the sums of its oldest epoch.
  Period read_period(const Slice& i) {
    const Lanes number = buffer_.next(i.index);
    const Lanes radius = radius_rule_.radius(i, number, epochs_.floor(i));
    const Lanes ready = buffer_.take(i.index, asking_[i.index], costs_);
    asking_[i.index] = where(ready, buffer_.behind(i.index), 0);
    const Reading reading =
        demodulator_.read(i, number, radius, radius_rule_.below_noise(i, number, radius), costs_, gradient_);
    radius_rule_.observe(i, number, reading);
    lengths_[i.index] += where(reading.used, 1, 0);
    scatters_[i.index] += where(reading.used, radius_rule_.scatter(i, radius, reading), 0);
    for (std::size_t j = i.first; j < i.first + space().intrinsic_dimension(i); ++j)
      sums_[j] += where(reading.used, gradient_[j], 0);
    return {ready, number, reading.age};
  }

  /// Where that period was the last of its epoch.
  void end_epoch(const Slice& i, const Period& period, double now) {
    const Lanes ends = period.ready * epochs_.ends_at(i, period.number + 1);
    const Lanes length = lengths_[i.index];
    const Lanes answered = where(opened_[i.index], now, larger(epochs_.until(i), now));
    ended_.length[i.index] = ends * length;
    ended_.trip[i.index] = answered - epochs_.first_period(i) + period.age;
    ended_.scatter[i.index] = scatters_[i.index] / (length * length);
    for (std::size_t j = i.first; j < i.first + space().intrinsic_dimension(i); ++j) {
      ended_.gradient[j] = ratio(sums_[j], length, 0);
      set_where(ends, sums_[j], 0);
    }
    set_where(ends, lengths_[i.index], 0);
    set_where(ends, scatters_[i.index], 0);
    epochs_.close(i, ends, ended_.point);
  }

  void step(double now) {
    space().lift(ended_.gradient);
    descent_.step(ended_, now);
    vectorized([&] {
      for (const Slice& i : players()) {
        for (std::size_t j = i.first; j < i.last; ++j)
          set_where(ended_.length[i.index], newest_[j], ended_.gradient[j]);
      }
    });
  }

  void begin_period(double now) {
    vectorized([&] {
      for (const Slice& i : players()) {
        const Lanes& opened = opened_[i.index];
        const Lanes floor =
            radius_rule_.floor(i, now * static_cast<double>(period_), descent_.inverse_curvature(i, now));
        set_where(opened, floors_[i.index], floor);
        radii_[i.index] = radius_rule_.radius(i, now, floors_[i.index]);
        for (std::size_t j = i.first; j < i.last; ++j)
          set_where(opened, point().x[j], descent_.extrapolated()[j]);
        epochs_.describe(i, opened, position(), floor);
      }
    });
  }

  Remember remember_;
  Codes codes_;
  std::size_t period_;
  PeriodBuffer buffer_;
  Demodulator demodulator_;
  RadiusRule radius_rule_;
  Epochs epochs_;
  Descent descent_;
  EndedEpochs ended_;
  LaneSpan finished_;                   ///< The last iteration that is over.
  LaneSpan newest_;                     ///< The last gradient that was applied.
  LaneSpan sums_, lengths_, scatters_;  ///< Over the periods of the oldest epoch that have been read.
  LaneSpan floors_, radii_;             ///< Of the epoch and the period in play.
  LaneVector opened_, asking_, costs_, gradient_;
};

/// A pattern and a ring of costs for each player, and its epochs and steps by coordinate.
double numbers_held(std::span<const std::size_t> dimensions, double disorder) {
  constexpr double kByCoordinate = 110;
  const auto period = static_cast<double>(Layout(dimensions).period);
  const double by_player = period + 2 * (4 * period + disorder);
  return static_cast<double>(dimensions.size()) * by_player +
         kByCoordinate * static_cast<double>(std::reduce(dimensions.begin(), dimensions.end()));
}

}  // namespace
}  // namespace orthogonal

MethodType orthogonal_type() {
  return {.name = "orthogonal",
          .summary = "orthogonal directions, with nothing to tune (assumes more than the paper; no proof)",
          .make = make_learner<orthogonal::Orthogonal>,
          .radius = std::nullopt,
          .takes_mirror = false,
          .reads_start = false,
          .recalls_direction = false,
          .takes_step = false,
          .caveat =
              "assumes more than the paper does (each player is told its index and all dimensions), and has no "
              "proof",
          .numbers_held = orthogonal::numbers_held};
}

}  // namespace nashlag
