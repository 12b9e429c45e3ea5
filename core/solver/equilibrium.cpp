// Extragradient steps, which converge on any pseudo-monotone game, helped by Newton steps when they are slow.
#include "core/solver/equilibrium.h"

#include <fmt/format.h>

#include <Eigen/QR>
#include <cmath>

#include "core/simd/lane_access.h"
#include "core/solver/field.h"

namespace nashlag {
namespace {

using Eigen::VectorXd;

constexpr double kAim = 1e-13;
constexpr int kStepsPerStage = 50;
constexpr int kMaxStages = 4096;
constexpr int kFirstNewtonStage = 32;
constexpr Eigen::Index kMaxNewtonDimension = 1000;

class EquilibriumSearch {
 public:
  explicit EquilibriumSearch(const Game& game)
      : game_(game),
        moving_(all_moving(game.space(), 1)),
        in_(zero_lanes(game.space().dimension())),
        out_(in_),
        x_(VectorXd::Map(game.space().centre().data(), static_cast<Eigen::Index>(in_.size()))),
        best_(x_),
        least_(residual(x_)) {}

  Equilibrium solve() {
    const double bound = exact_ ? kCertifiedResidual : kCertifiedResidualByDifferences;
    for (int stage = 1; stage <= kMaxStages && least_ > kAim; ++stage) {
      const double before = least_;
      for (int i = 0; i < kStepsPerStage; ++i) extragradient_step();
      if (!x_.allFinite()) break;
      keep_if_best(x_);
      const bool newton =
          stage >= kFirstNewtonStage && (stage & (stage - 1)) == 0 && x_.size() <= kMaxNewtonDimension;
      if (newton) newton_steps();
      if (least_ <= bound && (least_ == before || newton)) break;  // Only rounding is left.
    }
    if (!(least_ <= bound)) {
      throw std::runtime_error(
          fmt::format("no equilibrium could be certified: the natural residual stays at {:.3g}, above {}. The "
                      "game may not be monotone, or its numbers may need rescaling",
                      least_, bound));
    }
    const std::vector<double> point(best_.begin(), best_.end());
    Lanes potential = 0;
    const bool has_potential = game_.potentials(in_every_lane(point), 1, potential);
    return {point, least_, has_potential ? std::optional(potential[0]) : std::nullopt};
  }

 private:
  VectorXd result() const {
    VectorXd values(out_.size());
    read_lane(out_, 0, values.data());
    return values;
  }

  VectorXd field(const VectorXd& x) {
    write_lane(x.data(), 0, in_);
    exact_ = pseudo_gradients(game_, in_, 1, out_);
    return result();
  }

  VectorXd project(const VectorXd& x) {
    if (!x.allFinite()) return x;
    write_lane(x.data(), 0, in_);
    game_.space().project(in_, moving_, out_);
    return result();
  }

  VectorXd natural_map(const VectorXd& x) { return x - project(x - field(x)); }
  double residual(const VectorXd& x) { return natural_map(x).norm(); }

  void keep_if_best(const VectorXd& x) {
    const double value = residual(x);
    if (!(value < least_)) return;
    least_ = value;
    best_ = x;
  }

  /// The step follows the local Lipschitz constant.
  void extragradient_step() {
    const VectorXd slope = field(x_);
    for (int tries = 0; tries < 200; ++tries, step_ /= 2) {
      const VectorXd lead = project(x_ - step_ * slope);
      const VectorXd lead_slope = field(lead);
      const double change = step_ * (lead_slope - slope).norm();
      const double move = (lead - x_).norm();
      if (move > 0 && !(change <= 0.9 * move)) continue;
      x_ = project(x_ - step_ * lead_slope);
      if (change < 0.4 * move) step_ = std::min(1.5 * step_, 1e12);
      return;
    }
  }

  /// Damped least-squares Newton on the natural map, whose Jacobian may be singular.
  void newton_steps() {
    VectorXd x = best_;
    Eigen::MatrixXd jacobian(x.size(), x.size());
    for (int i = 0; i < 40 && least_ > kAim; ++i) {
      const VectorXd value = natural_map(x);
      for (Eigen::Index j = 0; j < x.size(); ++j) {
        const double h = 1e-7 * (1 + std::abs(x(j)));
        jacobian.col(j) = (natural_map(x + h * VectorXd::Unit(x.size(), j)) - value) / h;
      }
      if (!jacobian.allFinite()) return;
      const VectorXd move = jacobian.completeOrthogonalDecomposition().solve(value);
      double length = 1;
      while (length > 1e-6 && !(residual(x - length * move) < value.norm())) length /= 2;
      if (length <= 1e-6) return;
      x -= length * move;
      keep_if_best(project(x));
    }
  }

  const Game& game_;
  LaneVector moving_, in_, out_;
  bool exact_ = true;
  double step_ = 1;
  VectorXd x_, best_;
  double least_;
};

}  // namespace

Equilibrium solve_equilibrium(const Game& game) { return EquilibriumSearch(game).solve(); }

}  // namespace nashlag
