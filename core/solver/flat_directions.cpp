#include "core/solver/flat_directions.h"

#include "core/math/eigen.h"
#include "core/math/lane_access.h"
#include "core/minimiser/region.h"

namespace nashlag {

std::vector<Joint> flat_directions(GameOracle& oracle, const Joint& x) {
  constexpr std::size_t kMostDirections = 3;
  if (x.size() > (oracle.exact() ? 200 : 32)) return {};
  const LaneVector basis = Region(oracle.space().sets()).basis();
  const auto n = static_cast<Eigen::Index>(x.size());
  const Joint entries = lane_of(basis, 0);
  const Eigen::MatrixXd axes = as_vector(oracle.sizes()).asDiagonal() *
                               Eigen::Map<const Eigen::MatrixXd>(entries.data(), n, std::ssize(entries) / n);
  // Central differences around a point a little inside stay in the sets.
  const Joint inner = between(x, oracle.space().centre(), 0.01);
  const auto gradient_at = [&](const Eigen::VectorXd& move) {
    const Eigen::VectorXd point = as_vector(inner) + move;
    return oracle.pseudo_gradient(oracle.project({point.begin(), point.end()}));
  };
  Eigen::MatrixXd changes(n, axes.cols());
  for (Eigen::Index a = 0; a < axes.cols(); ++a)
    changes.col(a) = as_vector(gradient_at(1e-4 * axes.col(a))) - as_vector(gradient_at(-1e-4 * axes.col(a)));
  const Eigen::MatrixXd jacobian = axes.transpose().lazyProduct(changes);
  if (!jacobian.allFinite()) return {};
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> symmetric(
      Eigen::MatrixXd(jacobian + jacobian.transpose()));
  std::vector<Joint> directions;
  for (Eigen::Index e = 0; e < axes.cols() && directions.size() < kMostDirections; ++e) {
    if (symmetric.eigenvalues()(e) > 1e-6 * jacobian.norm()) break;
    const Eigen::VectorXd direction = axes.lazyProduct(symmetric.eigenvectors().col(e));
    directions.emplace_back(direction.begin(), direction.end());
  }
  return directions;
}

}  // namespace nashlag
