// A Gaussian process that guesses how good the points are that a search has not tried.
#pragma once

#include <span>

#include "experiments/search/search.h"

namespace nashlag {

/// Its algebra is our own, since Eigen's last bits follow its version, and they would choose other points.
class Surrogate {
 public:
  /// Takes the lengths and the noise under which these values are the most likely.
  static Surrogate fitted_to(std::span<const Position> positions, std::span<const double> values);

  /// The guess, less so many of its standard deviations.
  double lower_bound(const Position& position, double deviations) const;
  /// As if the position had been tried, and the guess had come true. Its neighbours then promise less.
  void assume(const Position& position);

 private:
  struct Shape {
    std::vector<double> lengths;  ///< By axis.
    double noise;                 ///< As a share of the variance.
  };

  Surrogate(Shape shape, std::span<const Position> positions, std::span<const double> values);

  /// The position's covariances with the known ones, through the inverse of `factor_`.
  std::vector<double> whitened(const Position& position) const;
  void add(const Position& position, std::optional<double> value);
  /// Twice the negative logarithm of the likelihood, but for a constant.
  double misfit() const;

  Shape shape_;
  std::vector<Position> positions_;
  std::vector<std::vector<double>> factor_;  ///< The rows of Cholesky's factor of their covariances.
  std::vector<double> residuals_;            ///< Their values, through its inverse.
  double variance_ = 1;
};

}  // namespace nashlag
