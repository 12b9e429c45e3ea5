#include "core/solver/extrapolation.h"

#include "core/math/eigen.h"

namespace nashlag {

Joint limit_of(const std::vector<Joint>& path, const Joint& length) {
  const Eigen::Index count = std::ssize(path) - 2;
  Eigen::MatrixXd steps(length.size(), count + 1);
  for (Eigen::Index i = 0; i <= count; ++i) steps.col(i) = as_vector(path[i + 1]) - as_vector(path[i]);
  const Eigen::MatrixXd scaled = steps.array().colwise() / as_vector(length).array();
  Eigen::ColPivHouseholderQR<Eigen::MatrixXd> changes(scaled.rightCols(count) - scaled.leftCols(count));
  const Eigen::VectorXd weights = changes.solve(scaled.col(count));
  const Eigen::VectorXd limit = as_vector(path.back()) - steps.rightCols(count) * weights;
  return {limit.begin(), limit.end()};
}

}  // namespace nashlag
