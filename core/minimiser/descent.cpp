// The spectral projected gradient method, with Zhang and Hager's test for a step.
#include "core/minimiser/problem.h"

namespace nashlag {
namespace {

/// In units. A longer step would reach no other corner, and its projection would lose digits.
constexpr double kLongestMove = 1e6;

class SpectralDescent {
 public:
  SpectralDescent(const Problem& problem, const Trial& start)
      : problem_(problem),
        here_(start),
        gradient_(start.point),
        next_(start.point),
        next_gradient_(start.point),
        target_(start.point) {
    here_.value = ceiling_ = evaluate(here_.point, gradient_);
    step_ = 0.25 / steepness();
  }

  /// Chooses the next point. Returns the most that the slopes allow a convex objective to fall from here.
  Lanes aim(const Lanes& active) {
    const Region& region = problem_.region;
    const Lanes steep = steepness();
    step_ = where(steep * step_ - kLongestMove, kLongestMove / steep, step_);
    for (std::size_t j = 0; j < next_.size(); ++j)
      target_[j] =
          here_.point[j] - where(active, step_ * (region.units()[j] * gradient_[j]), 0) * region.units()[j];
    region.project(target_, active, next_);
    if (const Lanes far = where(steep * step_ - 16, active, 0); !region.is_box() && any_positive(far))
      region.project(target_ = next_, far, next_);
    slope_ = length_ = 0;
    Lanes across = 0;
    for (std::size_t j = 0; j < next_.size(); ++j) {
      const Lanes move = (next_[j] - here_.point[j]) / region.units()[j];
      slope_ += gradient_[j] * (next_[j] - here_.point[j]);
      length_ += move * move;
      across += magnitude_of(move) + 0x1p-53 * magnitude_of(next_[j]) / region.units()[j];
    }
    // The projection's normal gives g.(z - next) >= -across / step for every z of the region.
    return across / step_ - slope_;
  }

  /// Goes to that point if it is good enough, and learns the next step's length either way.
  void try_step(const Lanes& active) {
    const Lanes value = evaluate(next_, next_gradient_);
    Lanes curvature = 0;
    for (std::size_t j = 0; j < next_.size(); ++j)
      curvature += (next_gradient_[j] - gradient_[j]) * (next_[j] - here_.point[j]);
    const Lanes room = ceiling_ + 1e-4 * slope_ + Problem::rounding_of(ceiling_) - value + 0 * curvature;
    const Lanes accepted = where(room, active, 0);
    const Lanes spectral = where(curvature, length_ / curvature, 16 * step_);
    const Lanes shorter = where(curvature, clipped(spectral, Lanes(step_ / 64), Lanes(step_ / 2)), step_ / 4);
    step_ = where(accepted, spectral, shorter);
    here_.take(next_, value, accepted);
    for (std::size_t j = 0; j < next_.size(); ++j)
      gradient_[j] = where(accepted, next_gradient_[j], gradient_[j]);
    ceiling_ = where(accepted, ceiling_ + 0.3 * (value - ceiling_), ceiling_);
  }

  const Trial& here() const { return here_; }
  /// Positive where the step that `aim` chose is more than rounding.
  Lanes moves() const { return length_ - 1e-34; }

  /// Never 0, and NaN where the gradient is not finite.
  Lanes steepness() const {
    Lanes steepest = 1e-290;
    for (std::size_t j = 0; j < gradient_.size(); ++j)
      steepest = larger(magnitude_of(gradient_[j] * problem_.region.units()[j]), steepest) + 0 * gradient_[j];
    return steepest;
  }

 private:
  Lanes evaluate(ConstLaneSpan point, LaneSpan gradient) const {
    const Lanes value = problem_.objective.value(point, gradient);
    problem_.region.keep_to_equalities(gradient);
    return value;
  }

  const Problem& problem_;
  Trial here_;
  LaneVector gradient_, next_, next_gradient_, target_;
  Lanes ceiling_;  ///< A running mean of the values. A step may rise as far as that.
  Lanes step_, slope_ = 0, length_ = 0;
};

}  // namespace

Lanes descend(const Problem& problem, const Lanes& mask, Trial& best) {
  SpectralDescent descent(problem, best);
  const Trial& here = descent.here();
  // Differences never reach 0, but the value's error is about the square of theirs.
  const double leeway = problem.objective.has_gradient() ? 1 : 1e3;
  Lanes active = where(1 + 0 * here.value + 0 * descent.steepness(), mask, 0);
  Lanes settled = 0;
  for (std::size_t steps = 0; any_positive(active); ++steps) {
    const Lanes bound = descent.aim(active);
    const Lanes tolerance = problem.tolerance(here.value);
    const Lanes done = where(leeway * tolerance - bound + 1e-280, active, 0);
    // The last digits of a value are rounding, so there the slopes choose the point.
    best.take(here.point, here.value,
              where(here.value - best.value - Problem::rounding_of(best.value), 0, done));
    settled += where(here.value - best.value - tolerance, 0, done);
    active = where(descent.moves(), active - done, 0);
    if (steps == problem.most_steps || !any_positive(active)) break;
    descent.try_step(active);
    best.take_if_better(here.point, here.value, active);
  }
  return settled;
}

}  // namespace nashlag
