// Ba, Lin, Zhang and Zhou's method, on boxes and simplices: sample and step in a log-barrier's geometry.
#include <algorithm>
#include <cmath>

#include "baselines/baselines.h"
#include "baselines/simplex_barrier.h"
#include "core/sets/strategy_simplex.h"

namespace nashlag {
namespace {

/// The y in (0, width / 2] with q y - 1 / y + 1 / (width - y) = level. Holding the last term fixed leaves a
/// quadratic, whose root is at most twice too large; a fixed number of Newton steps then settles it.
Lanes distance_from_wall(const Lanes& q, const Lanes& level, double width) {
  const Lanes shifted = level - 1 / width;
  const Lanes root = sqrt(shifted * shifted + 4 * q);
  Lanes y = where(shifted, (shifted + root) / (2 * q), 2 / (root - shifted));
  y = where(y - width / 2, width / 2, y);
  for (int i = 0; i < 6; ++i) {
    const Lanes far = 1 / (width - y);
    y = y - y * (y * (q * y + far - level) - 1) / (y * y * (q + far * far) + 1);
  }
  return y;
}

class Barrier final : public Learner {
 public:
  explicit Barrier(const LearnerSetup& setup) : Learner(setup), modulus_(setup.parameter("modulus")) {
    for (const Slice& i : players()) {
      const Set& set = *space().sets()[i.index];
      (fixed_total_of(set) > 0 ? simplices_ : boxes_).push_back(i);
      lower_.insert(lower_.end(), set.bounding_box().lower.begin(), set.bounding_box().lower.end());
      upper_.insert(upper_.end(), set.bounding_box().upper.begin(), set.bounding_box().upper.end());
    }
  }

  /// On a box, the note is the diagonal of A^-1 = (R'' + q)^(1/2), where R is the barrier.
  void play(const Round& round, const Query& query) override {
    const ConstLaneSpan x = position();
    vectorized([&] {
      const Lanes q = pull_at(round);
      for (const Slice& i : simplices_) {
        sample_in_simplex(x.subspan(i.first, i.size()), q, query.direction.subspan(i.first, i.size()),
                          query.played.subspan(i.first, i.size()), query.note.subspan(i.first, i.size()));
      }
      for (const Slice& i : boxes_) {
        for (std::size_t j = i.first; j < i.last; ++j) {
          const Lanes below = 1 / (x[j] - lower_[j]);
          const Lanes above = 1 / (upper_[j] - x[j]);
          query.note[j] = sqrt(below * below + above * above + q);
          query.played[j] = x[j] + query.direction[j] / query.note[j];
        }
      }
    });
  }

  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    vectorized([&] {
      for (const Slice& i : simplices_) {
        for (std::size_t j = i.first; j < i.last; ++j)
          gradient[j] = space().intrinsic_dimension(i) * feedback.cost[i.index] * feedback.note[j];
      }
      for (const Slice& i : boxes_) {
        for (std::size_t j = i.first; j < i.last; ++j) {
          gradient[j] = i.size() * feedback.cost[i.index] * feedback.note[j] * feedback.direction[j];
        }
      }
    });
  }

  /// Solves q y + R'(y) = q x + R'(x) - step G, measured from the wall that y is nearer to.
  void update(const Round& round, LaneSpan gradient, ConstLaneSpan moving) override {
    const LaneSpan x = point().x;
    vectorized([&] {
      const Lanes q = pull_at(round);
      for (const Slice& i : simplices_) {
        for (std::size_t j = i.first; j < i.last; ++j) gradient[j] = round.step * gradient[j];
        step_in_simplex(x.subspan(i.first, i.size()), fixed_total_of(*space().sets()[i.index]), q,
                        gradient.subspan(i.first, i.size()), moving[i.index]);
      }
      for (const Slice& i : boxes_) {
        for (std::size_t j = i.first; j < i.last; ++j) {
          const double width = upper_[j] - lower_[j];
          const Lanes push = 1 / (upper_[j] - x[j]) - 1 / (x[j] - lower_[j]) - round.step * gradient[j];
          const Lanes from_lower = q * (x[j] - lower_[j]) + push;
          const Lanes upper_half = from_lower - q * width / 2;
          const Lanes exact =
              distance_from_wall(q, where(upper_half, q * (upper_[j] - x[j]) - push, from_lower), width);
          // Any nearer, and the point would round onto the wall, where the barrier is infinite.
          const double least = 1e-15 * std::max(std::abs(lower_[j]), std::abs(upper_[j]));
          const Lanes distance = where(least - exact, least, exact);
          x[j] = where(moving[i.index], where(upper_half, upper_[j] - distance, lower_[j] + distance), x[j]);
        }
      }
    });
  }

 private:
  Lanes pull_at(const Round& round) const { return round.step * modulus_ * (round.k + 1); }

  Lanes modulus_;
  std::vector<Slice> boxes_, simplices_;
  std::vector<double> lower_;
  std::vector<double> upper_;
};

std::string needs_barrier(const Set& set, std::span<const double> start) {
  if (fixed_total_of(set) > 0)
    return set.depth(start) > 0 ? "" : "it needs a start strictly inside the simplex";
  if (set.intrinsic_dimension() < set.dimension())
    return "it needs a box without equalities, or a simplex with a total";
  if (set.type() != "box")
    return "it needs a box, not a " + std::string(set.type()) + "; a simplex with a total will do too";
  return set.depth(start) > 0 ? "" : "it needs a start strictly inside the box";
}

}  // namespace

MethodType barrier_type() {
  return {.name = "barrier",
          .summary =
              "the single-point estimate in a log-barrier's geometry, on boxes and simplices (Ba, Lin, Zhang "
              "and Zhou)",
          .make = make_learner<Barrier>,
          .step = {.scale = 0.05, .offset = 0, .exponent = 0.5},
          .radius = std::nullopt,
          .parameters = {{"modulus", "beta, the game's strong monotonicity", 0.05, kNonNegative}},
          .takes_mirror = false,
          .keeps_note = true,
          .objection = needs_barrier,
          .tunable = {{.key = "step.scale", .cost_power = -1},
                      {.key = "modulus", .action_power = -2, .cost_power = 1}}};
}

}  // namespace nashlag
