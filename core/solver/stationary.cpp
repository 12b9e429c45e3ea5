#include "core/solver/stationary.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/math/eigen.h"
#include "core/solver/extrapolation.h"

namespace nashlag {
namespace {

/// A scaled residual that is rounding alone.
constexpr double kRoundingResidual = 4e-15;
/// And one that may be, if a stage no longer lowers it.
constexpr double kStuckResidual = 2e-13;
constexpr double kUnmeasured = std::numeric_limits<double>::infinity();
constexpr int kStepsPerStage = 50;
constexpr int kStepsPerMark = 5;
constexpr std::size_t kMaxNewtonDimension = 1500;
constexpr std::size_t kMaxNewtonSteps = 40;
/// Up to this size, careful differences cost too little to save on.
constexpr std::size_t kMaxCarefulDimension = 16;
/// The floors that a stalled search tries in turn. The sets' sizes are the right lengths, unless some bounds
/// are far wider than the actions.
constexpr std::array kFloors = {1.0, 1e-5, 1e-13};

double scaled_gap(const Joint& a, const Joint& b, const Joint& length) {
  double squares = 0;
  for (std::size_t j = 0; j < a.size(); ++j) squares += (a[j] - b[j]) / length[j] * ((a[j] - b[j]) / length[j]);
  return std::sqrt(squares);
}

double squared_norm(const Joint& values) { return as_vector(values).squaredNorm(); }

/// Unknowns that a singular Jacobian leaves free are 0.
Joint newton_move(const Eigen::MatrixXd& jacobian, const Joint& value) {
  const Eigen::VectorXd move =
      Eigen::FullPivLU<Eigen::MatrixXd>(jacobian).setThreshold(1e-13).solve(as_vector(value));
  return {move.begin(), move.end()};
}

class StationarySearch {
 public:
  StationarySearch(GameOracle& oracle, const Joint& start, double enough = 0)
      : oracle_(oracle), standard_(standard_for(oracle)), enough_(enough), x_(start), best_{start} {
    keep_if_best(x_);
  }

  const Candidate& best() const { return best_; }

  void descend(std::size_t patience, std::size_t most_stages) {
    std::size_t stages = 0;
    std::size_t floor = 0;
    std::size_t stages_per_round = 2;
    for (std::size_t stalls = 0; stalls < patience && stages < most_stages && !finished();) {
      const double before = shortfall();
      for (std::size_t s = 0; s < stages_per_round && !finished(); ++s, ++stages)
        extragradient_stage(kFloors[floor], stages > 0);
      // A Newton step's time grows as the cube of the dimension, so it waits until as much has been spent. It
      // also takes F once for each coordinate, so there are only as many as match the stages' evaluations.
      const bool affordable = x_.size() <= kMaxNewtonDimension && x_.size() * x_.size() <= 8000 * stages;
      if (affordable && !(shortfall() < 1e-4 * before))
        newton_steps(kFloors[floor], 3 + 2 * stages * kStepsPerStage / x_.size());
      if (certified()) x_ = best_.point;
      stalls = shortfall() < 0.9 * before ? 0 : stalls + 1;
      stalled_ = stalled_ || stalls > 1;
      if (stalls > 0) floor = (floor + 1) % kFloors.size();
      if (stalls > 0 && fine_residual_ <= standard_.residual) return;
      if (stalls >= kFloors.size() && certified()) return;
      if (!certified()) stages_per_round = std::min<std::size_t>(2 * stages_per_round, 512);
    }
  }

  /// Damped, on the natural map, whose Jacobian may be singular.
  void newton_steps(double floor, std::size_t most = kMaxNewtonSteps) {
    Joint x = best_.point;
    for (std::size_t i = 0; i < std::min(most, kMaxNewtonSteps) && !finished(); ++i) {
      const Scaling scaling(oracle_, oracle_.project(x), floor);
      const Joint value = natural_map(scaling, x);
      const Eigen::MatrixXd jacobian = natural_jacobian(scaling, x, value);
      if (!jacobian.allFinite()) return;
      const Joint move = newton_move(jacobian, value);
      Joint next = x;
      for (double share = 1;; share /= 2) {
        if (share < 1e-6) return;
        for (std::size_t j = 0; j < x.size(); ++j) next[j] = x[j] - share * scaling.length()[j] * move[j];
        if (squared_norm(natural_map(scaling, next)) < squared_norm(value)) break;
      }
      x = next;
      const double before = shortfall();
      keep_if_best(oracle_.project(x));
      if (fine_residual_ <= standard_.residual && shortfall() > before / 2) return;
    }
  }

 private:
  bool certified() const { return best_.scaled_residual <= standard_.residual; }
  bool finished() const {
    return lost_in_error_ || fine_residual_ <= std::max(enough_, stuck_ ? kStuckResidual : kRoundingResidual);
  }

  /// Rough differences are used until they are too rough for what is left.
  Joint pseudo_gradient(const Joint& x) {
    const bool rough = x.size() > kMaxCarefulDimension && !stalled_ && shortfall() > 1e-5;
    return rough ? oracle_.rough_pseudo_gradient(x) : oracle_.pseudo_gradient(x);
  }

  void keep_if_best(const Joint& x) {
    const Scaling scaling = standard_scaling(oracle_, x);
    const double residual = scaling.scaled_residual();
    const double fine =
        residual <= standard_.residual ? Scaling(oracle_, x, kFloors.back()).scaled_residual() : kUnmeasured;
    // The finer measure means nothing at an action of 0, until it is small too.
    const bool by_fine = std::min(fine, fine_residual_) <= standard_.residual;
    if (!(by_fine ? fine < fine_residual_ : residual < best_.scaled_residual)) return;
    best_ = {x, residual};
    fine_residual_ = fine;
    lost_in_error_ = fine <= standard_.residual && scaling.lost_in_error();
  }

  /// What progress is measured by.
  double shortfall() const {
    return fine_residual_ <= standard_.residual ? fine_residual_ : best_.scaled_residual;
  }

  /// Extrapolation waits for the first stage, or it would lead back to a point that the steps are running from.
  void extragradient_stage(double floor, bool extrapolate) {
    const Scaling scaling(oracle_, x_, floor);
    Joint gradient = pseudo_gradient(x_);
    std::vector<Joint> path;
    for (int i = 1; i <= kStepsPerStage && extragradient_step(scaling, gradient); ++i) {
      if (i % kStepsPerMark == 0) path.push_back(x_);
    }
    if (extrapolate && path.size() > 2) {
      Joint limit = oracle_.project(limit_of(path, scaling.length()));
      if (squared_norm(natural_map(scaling, limit)) < squared_norm(natural_map(scaling, x_)))
        x_ = std::move(limit);
    }
    // Within a stage the step size changes only if it is far off, so that the steps repeat one map.
    if (steepest_ < 0.5) step_size_ = std::min(step_size_ * 0.7 / std::max(steepest_, 0.1), 1e12);
    steepest_ = 0;
    const double before = shortfall();
    keep_if_best(x_);
    stuck_ = shortfall() == before;
  }

  /// The step size follows the local Lipschitz constant. `gradient` is F(x), before and after. False if x is
  /// stuck.
  bool extragradient_step(const Scaling& scaling, Joint& gradient) {
    for (; step_size_ > 1e-30; step_size_ /= 2) {
      const Joint leading = stepped(oracle_, x_, scaling.step(), gradient, step_size_);
      if (leading == x_) break;
      const Joint leading_gradient = pseudo_gradient(leading);
      double squares = 0;
      for (std::size_t j = 0; j < x_.size(); ++j) {
        const double change =
            step_size_ * (leading_gradient[j] - gradient[j]) * scaling.step()[j] / scaling.length()[j];
        squares += change * change;
      }
      const double ratio = std::sqrt(squares) / scaled_gap(leading, x_, scaling.length());
      if (!(ratio <= 0.9)) continue;
      Joint next = stepped(oracle_, x_, scaling.step(), leading_gradient, step_size_);
      Joint next_gradient = pseudo_gradient(next);
      if (!all_finite(next_gradient)) continue;
      x_ = std::move(next);
      gradient = std::move(next_gradient);
      steepest_ = std::max(steepest_, ratio);
      if (steepest_ < 0.1) step_size_ = std::min(2 * step_size_, 1e12);
      return true;
    }
    step_size_ = steepest_ = 1;
    return false;
  }

  Joint natural_map(const Scaling& scaling, const Joint& x) {
    Joint value = stepped(oracle_, x, scaling.step(), pseudo_gradient(oracle_.within_domain(x)));
    for (std::size_t j = 0; j < x.size(); ++j) value[j] = (x[j] - value[j]) / scaling.length()[j];
    return value;
  }

  /// Each coordinate moves towards the centre, since a cost may be undefined outside its set.
  Eigen::MatrixXd natural_jacobian(const Scaling& scaling, Joint x, const Joint& value) {
    Eigen::MatrixXd jacobian(x.size(), x.size());
    for (Eigen::Index j = 0; j < jacobian.cols(); ++j) {
      const double from = x[j];
      x[j] += std::copysign(standard_.probe * scaling.length()[j], oracle_.space().centre()[j] - from);
      const double move = (x[j] - from) / scaling.length()[j];
      jacobian.col(j) = (as_vector(natural_map(scaling, x)) - as_vector(value)) / move;
      x[j] = from;
    }
    return jacobian;
  }

  GameOracle& oracle_;
  Standard standard_;
  double enough_;
  Joint x_;
  double step_size_ = 1;
  double steepest_ = 0;   ///< The largest change of F per move in this stage, at the step size.
  bool stalled_ = false;  ///< Ever, for more than one round of stages.
  bool stuck_ = false;    ///< In the last stage.
  bool lost_in_error_ = false;
  Candidate best_;
  /// Of a certified best point, against the actions' own magnitudes, however small a part of their sets.
  double fine_residual_ = kUnmeasured;
};

}  // namespace

Candidate descend_from(GameOracle& oracle, const Joint& start, std::size_t patience, std::size_t most_stages,
                       double enough) {
  StationarySearch search(oracle, start, enough);
  search.descend(patience, most_stages);
  return search.best();
}

Candidate newton_from(GameOracle& oracle, const Joint& start) {
  StationarySearch search(oracle, start);
  search.newton_steps(kFloors[0]);
  if (search.best().scaled_residual <= standard_for(oracle).residual) search.newton_steps(kFloors.back());
  return search.best();
}

}  // namespace nashlag
