// Players perturb in pairs along orthogonal codes, and measure the error of each gradient on columns that
// nobody plays. That error sets how long they hold a point, how far they perturb it, and how far they trust a
// step.
#include "core/methods/robust/robust.h"

#include <cstring>

#include "core/learning/shrunk_sets.h"
#include "core/methods/robust/step_rule.h"
#include "core/sets/box.h"
#include "core/sets/set_types.h"

namespace nashlag {
namespace robust {
namespace {

/// Each coordinate of a box learns by itself, in its own unit. Any other set is one block.
std::vector<SetPtr> blocks_of(const Space& space) {
  std::vector<SetPtr> blocks;
  for (const SetPtr& set : space.sets()) {
    const auto* box = dynamic_cast<const BoxSet*>(set.get());
    if (box == nullptr) blocks.push_back(set);
    for (std::size_t j = 0; box != nullptr && j < box->dimension(); ++j)
      blocks.push_back(make_box({box->lower()[j]}, {box->upper()[j]}));
  }
  return blocks;
}

Lanes root_of(const Lanes& value, double degree) { return exp(log(value) / degree); }

/// `position()` is the mean of the points that it has held, as far as noise has moved them.
class Robust final : public Learner {
 public:
  Robust(const LearnerSetup& setup, const Constants& constants)
      : Learner(setup),
        c_(constants),
        aims_at_estimate_(setup.parameter("aim")),
        blocks_(blocks_of(space())),
        shrunk_(blocks_),
        codes_(game_dimensions()),
        windows_(blocks_, codes_, [this](std::size_t count) { return remember(count); }),
        step_rule_(blocks_, position(), c_, [this](std::size_t count) { return remember(count); }),
        estimates_(blocks_),
        over_(blocks_.players().size(), Lanes(1)),
        now_(remember(1)) {
    std::vector<std::size_t> before(game_dimensions().size());
    std::exclusive_scan(game_dimensions().begin(), game_dimensions().end(), before.begin(), std::size_t{0});
    for (const Slice& i : players()) {
      for (std::size_t j = 0; j < i.size(); ++j)
        columns_.push_back(static_cast<std::uint32_t>(1 + before[number_of(i)] + j));
    }
    for (LaneSpan* part : {&narrow_centre_, &wide_centre_, &newest_}) *part = remember();
    for (LaneSpan* part : {&narrow_, &wide_, &noisy_, &periods_, &heard_, &noise_, &first_noise_})
      *part = remember(over_.size());
    now_[0] = 1;
    open_windows(0);
  }

  void sample_direction(const DirectionQuery& query) override {
    const auto k = static_cast<std::uint32_t>(whole(query.iteration[0][0]));
    std::uint32_t row = 0;
    codes_.find_row((k - 1) / 2, row);
    vectorized([&] {
      for (const Slice& b : blocks_.free_places()) {
        const double amplitude = (k % 2 == 0 ? 1 : -1) / std::sqrt(static_cast<double>(b.size()));
        for (std::size_t j = b.first; j < b.last; ++j)
          fill(std::popcount(row & columns_[j]) % 2 == 0 ? amplitude : -amplitude, query.direction[j]);
      }
    });
    blocks_.lift(query.direction);
  }

  void play(const Round& round, const Query& query) override {
    const bool is_wide = (~((whole(round.k) - 1) / 2) & codes_.wide_bits()) == 0;
    vectorized([&, centre = is_wide ? wide_centre_ : narrow_centre_, radii = is_wide ? wide_ : narrow_] {
      for (const Slice& b : blocks_.players()) {
        for (std::size_t j = b.first; j < b.last; ++j)
          query.played[j] = centre[j] + radii[b.index] * query.direction[j];
      }
    });
  }

  /// The gradient that it gives is only for the record.
  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    vectorized([&] {
      auto block = blocks_.free_places().begin();
      Pairs pair;
      bool came = false;
      for (const Slice& i : players()) {
        const Lanes& origin = feedback.origin[i.index];
        // NOLINTNEXTLINE(*-memory-comparison): equal numbers with other bits only repeat some work.
        if (std::memcmp(&origin, &pair.iteration, sizeof(Lanes)) != 0) {
          pair.assign(codes_, origin);
          came = any_positive(pair.is_second);
        }
        for (; block != blocks_.free_places().end() && block->first < i.last; ++block) {
          if (came) windows_.add(*block, columns_.data(), pair, feedback.cost[i.index], now_[0]);
        }
      }
      for (std::size_t j = 0; j < gradient.size(); ++j) copy(newest_[j], gradient[j]);
    });
  }

  void update(const Round& round, LaneSpan /*gradient*/, ConstLaneSpan /*moving*/) override {
    now_[0] = round.k + 1;
    if (whole(round.k) % codes_.period() != 0) return;
    vectorized([&] {
      for (std::size_t b = 0; b < over_.size(); ++b)
        over_[b] = windows_.is_over(b, round.k, c_.margin * c_.margin);
    });
    if (std::ranges::none_of(over_, any_positive)) return;
    vectorized([&] {
      for (const Slice& b : blocks_.free_places()) close_window(b);
    });
    blocks_.lift(estimates_.gradient);
    step_rule_.step(estimates_, wide_, noisy_);
    vectorized([&] {
      for (const Slice& b : blocks_.players()) average(b, round.k);
    });
    open_windows(round.k);
  }

 private:
  /// In its first window a block stands still, and only listens to the noise.
  void close_window(const Slice& block) {
    const std::size_t b = block.index;
    windows_.close(block, over_[b], estimates_);
    const Lanes fresh = estimates_.fresh[b];
    set_where(where(heard_[b], 0, fresh), first_noise_[b], estimates_.noise[b]);
    set_where(fresh, noise_[b],
              where(heard_[b], noise_[b] + c_.rate * (estimates_.noise[b] - noise_[b]), first_noise_[b]));
    estimates_.fresh[b] = where(heard_[b], fresh, 0);
    heard_[b] += where(fresh, 1, 0);
  }

  /// Sets the next window's length by the noise, and with it how far back the mean reaches.
  void average(const Slice& block, double now) {
    const std::size_t b = block.index;
    const Lanes& fresh = estimates_.fresh[b];
    const Lanes longest = larger(c_.longest_window * now / codes_.period(), 1);
    const Lanes excess = smaller(c_.margin * step_rule_.noise_share(b), c_.margin);
    set_where(fresh, periods_[b], clipped(periods_[b] * exp(c_.rate * log(excess)), Lanes(1), longest));
    const Lanes haste = longest / periods_[b];
    const Lanes weight = 2 * (now - windows_.start(b)) / now * haste * haste;
    const Lanes kept = where(periods_[b] - 1, larger(1 - weight, 0), 0);
    for (std::size_t j = block.first; j < block.last; ++j) {
      set_where(fresh, point().x[j], step_rule_.x()[j] + kept * (position()[j] - step_rule_.x()[j]));
      set_where(fresh, newest_[j], estimates_.gradient[j]);
    }
  }

  Lanes depth_of(const Slice& block, ConstLaneSpan point) const {
    Lanes depth;
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      depth[lane] = blocks_.sets()[block.index]->depth(lane_of(point.subspan(block.first, block.size()), lane));
    return larger(depth, 0);
  }

  void open_window(const Slice& block, double now) {
    const std::size_t b = block.index;
    const Ball& ball = blocks_.sets()[b]->inner_ball();
    const double r = ball.radius;
    // The error that the noise would leave in the point, times the radius.
    const Lanes blur =
        step_rule_.size(b) * blocks_.intrinsic_dimension(block) * noise_[b] / std::sqrt(std::max(now, 2.0) / 2);
    const Lanes balanced = sqrt(blur);
    // Real noise was there from the start, and has stayed. The others' perturbations fade with their radii.
    const Lanes audible = smaller(noise_[b], first_noise_[b]) - c_.resolution * step_rule_.steepest(b) * r;
    const Lanes real = where(audible, c_.margin * noise_[b] - first_noise_[b], 0);
    const Lanes extrapolates = where(aims_at_estimate_, real, 0);
    Lanes wide = 0;
    Lanes room = 0;
    if (any_positive(where(over_[b], extrapolates, 0))) {
      const Lanes depth = depth_of(block, position());
      const Lanes inside = smaller(depth, root_of(c_.width * blur * depth * depth * depth, 5));
      // A radius that makes noise of its own gains nothing.
      const Lanes quiet = smaller(c_.margin * first_noise_[b] / noise_[b], 1);
      wide = where(extrapolates, smaller(quiet * larger(inside, root_of(c_.width * blur * r, 3)), r / 2), 0);
      room = depth_of(block, step_rule_.x());
    }
    const Lanes noisy = where(step_rule_.size(b), where(wide - c_.margin * balanced, 1, 0), 0);
    const double least = std::min(std::sqrt(std::numeric_limits<double>::epsilon()) * magnitude_of(ball), r);
    // Real noise leaves more than the blur, which only a wider radius removes. The others' trials would widen
    // with it.
    const Lanes wanted = where(aims_at_estimate_, balanced, where(real, c_.margin * balanced, balanced));
    const Lanes single =
        where(heard_[b] - 1, larger(wanted, wide_[b] / c_.margin / c_.margin), heard_[b] * r / c_.margin);
    wide = clipped(where(noisy, wide, single), least, r);
    const Lanes narrow = where(noisy, smaller(wide / 2, (wide + 3 * room) / 4), wide);
    const Lanes cycle = where(noisy, Codes::kCycle, 1);
    const Lanes periods = cycle * larger(nearest_whole(periods_[b] / cycle), 1);
    windows_.open(b, over_[b], now, periods, weights_for(noisy, narrow, wide));
    set_where(over_[b], periods_[b], larger(periods_[b], cycle));
    set_where(over_[b], noisy_[b], noisy);
    set_where(over_[b], narrow_[b], narrow);
    set_where(over_[b], wide_[b], wide);
  }

  /// The narrow centre is a quarter as far from the point, so that the same weights cancel that shift too.
  void open_windows(double now) {
    vectorized([&] {
      for (const Slice& b : blocks_.players()) open_window(b, now);
    });
    shrunk_.project(step_rule_.x(), wide_, over_, wide_centre_);
    vectorized([&, x = step_rule_.x()] {
      for (const Slice& b : blocks_.players()) {
        for (std::size_t j = b.first; j < b.last; ++j)
          narrow_centre_[j] = where(noisy_[b.index], x[j] + (wide_centre_[j] - x[j]) / 4, wide_centre_[j]);
      }
    });
  }

  Constants c_;
  Lanes aims_at_estimate_;
  Space blocks_;
  ShrunkSets shrunk_;
  Codes codes_;
  Windows windows_;
  StepRule step_rule_;
  Estimates estimates_;
  LaneVector over_;
  std::vector<std::uint32_t> columns_;
  LaneSpan now_, narrow_centre_, wide_centre_, newest_;
  LaneSpan narrow_, wide_, noisy_, periods_;  ///< Of the window in play.
  LaneSpan heard_, noise_, first_noise_;      ///< The windows in which costs came, and their noise.
};

}  // namespace

std::unique_ptr<Learner> make(const LearnerSetup& setup, const Constants& constants) {
  return std::make_unique<Robust>(setup, constants);
}

}  // namespace robust

MethodType robust_type() {
  return {
      .name = "robust",
      .summary = "nothing to tune; for noise, drift and players who do not cooperate (no proof of convergence)",
      .make = [](const LearnerSetup& setup) { return robust::make(setup, {}); },
      .signal = Signal::kResidual,
      .radius = std::nullopt,
      .parameters = {{.name = "aim",
                      .meaning = "what should be near the equilibrium under noise",
                      .fallback = 0,
                      .range = {.low = 0, .high = 1},
                      .choices = {"play", "estimate"}}},
      .takes_mirror = false,
      .reads_start = false,
      .recalls_direction = false,
      .takes_step = false,
      .caveat =
          "assumes more than the paper does (each player is told its index and all dimensions), and has no "
          "proof of convergence"};
}

}  // namespace nashlag
