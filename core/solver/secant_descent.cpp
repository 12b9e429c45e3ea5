// Each step goes to where M(y) + damping (y - x) is stationary, for the model M of F around x. That is an
// implicit step of gradient play, so it ends in the same valley. Broyden's update corrects the model, and the
// damping falls as the model gets better, until the steps are Newton's. Lengths are shares of the sets' sizes.
#include "core/solver/secant_descent.h"

#include <cmath>

#include "core/math/eigen.h"
#include "core/math/lane_access.h"
#include "core/minimiser/region.h"

namespace nashlag {
namespace {

/// The least.
constexpr double kNewtonDamping = 1e-6;

class SecantDescent {
 public:
  SecantDescent(GameOracle& oracle, const Joint& start)
      : oracle_(oracle),
        sizes_(as_vector(oracle.sizes())),
        x_(start),
        gradient_(oracle.rough_pseudo_gradient(start)),
        jacobian_(Eigen::MatrixXd::Zero(sizes_.size(), sizes_.size())),
        steps_left_(6 * (2 * start.size() + 10)) {
    measure_weights();
  }

  const Joint& x() const { return x_; }
  /// A guess from the last move, which counts for more if it was damped.
  double distance_left() const { return distance_left_; }

  void measure_model() {
    const LaneVector basis = Region(oracle_.space().sets()).basis();
    for (std::size_t first = 0; first < basis.size(); first += x_.size()) {
      const Joint axis = lane_of(std::span(basis).subspan(first, x_.size()), 0);
      const auto moved = [&](double side) { return stepped(oracle_, x_, oracle_.sizes(), axis, side * 1e-4); };
      const Joint y = moved(move_to(moved(1)).norm() > move_to(moved(-1)).norm() ? 1 : -1);
      const Eigen::VectorXd move = move_to(y);
      const Eigen::VectorXd miss = miss_at(move, oracle_.rough_pseudo_gradient(y));
      if (move.norm() > 1e-5 && miss.allFinite()) correct_model(move, miss);
    }
  }

  /// For the last digits.
  void refine() {
    measure_model();
    damping_ = kNewtonDamping;
    is_careful_ = true;
    gradient_ = oracle_.pseudo_gradient(x_);
  }

  /// False if it can go no further.
  bool step() {
    if (steps_left_-- == 0 || !all_finite(gradient_) || !weights_.allFinite()) return false;
    if (steps_left_ % (2 * x_.size() + 10) == 0 && !is_careful_) measure_model();
    Joint next = stationary_point_of_model(model_matrix());
    // A cost may be singular on the boundary, so a long step stops short of it.
    if (move_to(next).lpNorm<Eigen::Infinity>() > 1e-3) next = between(x_, next, 0.9);
    const Eigen::VectorXd move = move_to(next);
    distance_left_ = move.norm() * std::max(1.0, 1e3 * damping_);
    if (move.norm() == 0) return false;
    const Joint gradient = is_careful_ ? oracle_.pseudo_gradient(next) : oracle_.rough_pseudo_gradient(next);
    const Eigen::VectorXd miss = miss_at(move, gradient);
    const double error = miss.norm() / (jacobian_.lazyProduct(move).norm() + damping_ * move.norm());
    if (error < 30) correct_model(move, miss);
    damping_ = std::clamp(damping_ * (error < 1 ? 0.3 : error < 3 ? 1 : 4), kNewtonDamping, 1e30);
    if (!(error < 3)) return true;
    x_ = std::move(next);
    gradient_ = gradient;
    return true;
  }

 private:
  /// So that no player's units count, each one's part of F changes by about 1 across the sets.
  void measure_weights() {
    Joint target = oracle_.space().centre();
    for (std::size_t j = 0; j < target.size(); ++j)
      target[j] += 0.25 * oracle_.sizes()[j] * oracle_.probes()[0][j];
    const Joint middle = oracle_.rough_pseudo_gradient(oracle_.space().centre());
    const Joint beside =
        oracle_.rough_pseudo_gradient(between(oracle_.space().centre(), oracle_.project(target), 0.9));
    weights_ = sizes_;
    for (const Slice& i : oracle_.space().players()) {
      double scale = 0;
      for (std::size_t j = i.first; j < i.last; ++j)
        scale = std::max(
            scale, oracle_.sizes()[j] * (4 * std::abs(beside[j] - middle[j]) + 0.1 * std::abs(middle[j])));
      weights_.segment(static_cast<Eigen::Index>(i.first), static_cast<Eigen::Index>(i.size())) /= scale;
    }
  }

  Eigen::VectorXd weighted(const Joint& gradient) const {
    return as_vector(along_hulls(oracle_.space(), gradient)).cwiseProduct(weights_);
  }
  Eigen::VectorXd move_to(const Joint& y) const { return (as_vector(y) - as_vector(x_)).cwiseQuotient(sizes_); }

  /// How far the model is from `gradient`, which is F after the move.
  Eigen::VectorXd miss_at(const Eigen::VectorXd& move, const Joint& gradient) const {
    return weighted(gradient) - weighted(gradient_) - jacobian_.lazyProduct(move);
  }
  void correct_model(const Eigen::VectorXd& move, const Eigen::VectorXd& miss) {
    jacobian_ += (miss / move.squaredNorm()).lazyProduct(move.transpose());
  }

  /// With its damping. Until the end it is made monotone, or it could have several stationary points.
  Eigen::MatrixXd model_matrix() const {
    Eigen::MatrixXd matrix = jacobian_;
    matrix.diagonal().array() += damping_;
    if (is_careful_) return matrix;
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> symmetric(
        Eigen::MatrixXd((matrix + matrix.transpose()) / 2));
    for (Eigen::Index e = 0; e < matrix.rows() && symmetric.eigenvalues()(e) < 0; ++e) {
      const Eigen::VectorXd axis = symmetric.eigenvectors().col(e);
      matrix -= (2 * symmetric.eigenvalues()(e) * axis).lazyProduct(axis.transpose());
    }
    return matrix;
  }

  /// By extragradient steps, which ask nothing of the game.
  Joint stationary_point_of_model(const Eigen::MatrixXd& matrix) {
    const Eigen::VectorXd here = weighted(gradient_);
    const double step = 0.9 / matrix.norm();
    const auto stepped_by_model = [&](const Joint& from, const Joint& at) {
      const Eigen::VectorXd move = move_to(at);
      const Eigen::VectorXd slope = here + matrix.lazyProduct(move);
      const Eigen::VectorXd target = as_vector(from) - step * slope.cwiseProduct(sizes_);
      return oracle_.project({target.begin(), target.end()});
    };
    Joint y = x_;
    double first = 0;
    for (int i = 0; i < 5000; ++i) {
      const Joint leading = stepped_by_model(y, y);
      const double gap = (move_to(leading) - move_to(y)).norm();
      first = std::max(first, gap);
      if (!(gap > 1e-3 * first + 1e-17)) break;
      y = stepped_by_model(y, leading);
    }
    return y;
  }

  GameOracle& oracle_;
  Eigen::VectorXd sizes_, weights_;
  Joint x_, gradient_;
  Eigen::MatrixXd jacobian_;  ///< Of the weighted F.
  std::size_t steps_left_;
  double damping_ = 4;
  double distance_left_ = HUGE_VAL;
  bool is_careful_ = false;
};

/// Also against the actions' own magnitudes, which may be a tiny part of their sets.
bool is_resolved(GameOracle& oracle, const Joint& x) {
  const Standard standard = standard_for(oracle);
  const auto is_measured = [&](const Block& block) {
    return block.largest(x) >= standard.floor * block.size || block.largest(x) <= 1e-15 * block.size;
  };
  return std::ranges::all_of(oracle.blocks(), is_measured) ||
         Scaling(oracle, x, 1e-13).scaled_residual() <= standard.residual;
}

}  // namespace

std::optional<Candidate> secant_descent_from(GameOracle& oracle, const Joint& start) {
  SecantDescent descent(oracle, start);
  while (descent.distance_left() > 1e-5 && descent.step()) {
  }
  if (!(descent.distance_left() <= 1e-5)) return std::nullopt;
  descent.refine();
  // Once only the error of the differences is left, the moves stop getting shorter.
  double shortest = HUGE_VAL;
  Joint best = descent.x();
  for (int stalls = 0; stalls < (shortest < 1e-10 ? 2 : 8) && shortest > 1e-15;) {
    const bool goes_on = descent.step();
    stalls = descent.distance_left() < shortest / 2 ? 0 : stalls + 1;
    if (descent.distance_left() < shortest)
      std::tie(shortest, best) = std::pair(descent.distance_left(), descent.x());
    if (!goes_on) break;
  }
  const double residual = standard_scaling(oracle, best).scaled_residual();
  if (!(residual <= standard_for(oracle).residual) || !is_resolved(oracle, best)) return std::nullopt;
  return Candidate{best, residual};
}

bool secant_descent_reaches(GameOracle& oracle, const Joint& start,
                            const std::function<bool(const Joint&)>& is_goal) {
  SecantDescent descent(oracle, start);
  while (!is_goal(descent.x()) && descent.distance_left() > 1e-9 && descent.step()) {
  }
  return is_goal(descent.x());
}

}  // namespace nashlag
