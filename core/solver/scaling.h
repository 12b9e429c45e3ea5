#pragma once

#include <algorithm>

#include "core/game/oracle.h"

namespace nashlag {

/// The game's own units near one point, so that nothing in a search depends on the user's.
///
/// A block's *length* is the magnitude of its action: at most its set's size, and at least `floor` of that.
/// Its *stiffness* is how much its part of F changes when every block moves by its length.
class Scaling {
 public:
  Scaling(GameOracle& oracle, const Joint& x, double floor);

  /// By coordinate.
  const Joint& length() const { return length_; }
  const Joint& stiffness() const { return stiffness_; }
  /// length / stiffness: the step along F that suits the coordinate.
  const Joint& step() const { return step_; }

  /// The natural residual at the scaling's point, with that step and as a share of the length, in the worst
  /// block. F vanishes if the actions are changed by about this share. Infinite where F is not finite.
  double scaled_residual() const { return scaled_residual_; }
  /// Whether it is so small beside the error of the differences that no step can lower it.
  bool lost_in_error() const { return lost_in_error_; }

 private:
  Joint length_, stiffness_, step_;
  double scaled_residual_ = 0;
  bool lost_in_error_ = true;
};

double length_of(const Block& block, const Joint& x, double floor);

/// The terms on which a point counts as stationary. Differences carry rounding errors, so theirs are looser.
struct Standard {
  double residual;  ///< The largest scaled residual.
  double floor;     ///< Of the scaling that measures it.
  double probe;     ///< A move, as a share of a length, that shows F's change above its rounding.
};

inline Standard standard_for(const GameOracle& oracle) {
  if (oracle.exact()) return {1e-10, 1e-5, 1e-7};
  // A large constant in a cost leaves its differences fewer digits.
  const double residual = std::clamp(1e4 * oracle.cost_rounding(), 1e-7, 2e-3);
  return {residual, residual > 1e-5 ? 0.25 : 1e-2, std::clamp(10 * residual, 1e-5, 2e-3)};
}

/// The scaling by which a point is certified.
inline Scaling standard_scaling(GameOracle& oracle, const Joint& x) {
  return {oracle, x, standard_for(oracle).floor};
}

/// The projection of x - factor * step * gradient.
Joint stepped(GameOracle& oracle, const Joint& x, const Joint& step, const Joint& gradient, double factor = 1);

}  // namespace nashlag
