#include "core/games/matrix.h"

#include <algorithm>
#include <cmath>

#include "core/math/eigen.h"

namespace nashlag {
namespace {

constexpr double kNegligible = 1e-12;

Eigen::MatrixXd block_of(const Matrix& matrix, std::size_t first, std::size_t last) {
  const auto size = static_cast<Eigen::Index>(last - first);
  return Eigen::MatrixXd::NullaryExpr(
      size, size, [&](Eigen::Index i, Eigen::Index j) { return matrix(first + i, first + j); });
}

Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> symmetric_part_of(const Eigen::MatrixXd& m) {
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(Eigen::MatrixXd((m + m.transpose()) / 2));
}

}  // namespace

Matrix::Matrix(const Input& rows, std::size_t size) : size_(size) {
  const std::vector<Input> items = rows.items();
  if (items.size() != size) {
    rows.reject("must have " + std::to_string(size) + " rows, one for each coordinate of the sets");
  }
  for (const Input& row : items) {
    const std::vector<double> numbers = row.numbers(size);
    entries_.insert(entries_.end(), numbers.begin(), numbers.end());
  }
}

Matrix Matrix::balanced() const {
  std::vector<double> unit;
  for (std::size_t i = 0; i < size_; ++i) {
    double size = std::abs((*this)(i, i));
    for (std::size_t j = 0; j < size_ && (*this)(i, i) == 0; ++j)
      size = std::max({size, std::abs((*this)(i, j)), std::abs((*this)(j, i))});
    unit.push_back(size > 0 ? std::sqrt(size) : 1);
  }
  Matrix result = *this;
  for (std::size_t at = 0; at < entries_.size(); ++at)
    result.entries_[at] /= unit[at / size_] * unit[at % size_];
  return result;
}

bool Matrix::symmetric(std::size_t first, std::size_t last) const {
  const Eigen::MatrixXd m = block_of(*this, first, last);
  return (m - m.transpose()).norm() <= 1e-14 * m.norm();
}

double Matrix::least_curvature(std::size_t first, std::size_t last) const {
  const Eigen::MatrixXd m = block_of(*this, first, last);
  const double least = symmetric_part_of(m).eigenvalues()(0);
  return std::abs(least) <= kNegligible * m.norm() ? 0 : least;
}

bool Matrix::monotone_plus() const {
  const Eigen::MatrixXd m = block_of(*this, 0, size_);
  const auto part = symmetric_part_of(m);
  for (Eigen::Index i = 0; i < m.rows() && part.eigenvalues()(i) <= kNegligible * m.norm(); ++i) {
    if ((m * part.eigenvectors().col(i)).norm() > 1e3 * kNegligible * m.norm()) return false;
  }
  return true;
}

}  // namespace nashlag
