// Square matrices in game files.
#pragma once

#include <span>
#include <vector>

#include "nashlag/input.h"
#include "nashlag/lanes.h"
#include "nashlag/slice.h"

namespace nashlag {

class Matrix {
 public:
  Matrix(const Input& rows, std::size_t size);

  std::size_t size() const { return size_; }
  std::span<double> entries() { return entries_; }
  double operator()(std::size_t i, std::size_t j) const { return entries_[i * size_ + j]; }
  const double* row(std::size_t i) const { return &entries_[i * size_]; }

  /// `out` must not be `x`.
  void times(ConstLaneSpan x, LaneSpan out) const;
  /// Row `i` times `x`, over the columns [first, last).
  Lanes row_times(std::size_t i, ConstLaneSpan x, std::size_t first, std::size_t last) const {
    Lanes sum = 0;
    for (std::size_t j = first; j < last; ++j) sum += (*this)(i, j) * x[j];
    return sum;
  }

  /// In units that make the diagonal 1. Curvatures keep their signs, and small ones do not pass for rounding.
  Matrix balanced() const;

  // Of the diagonal block [first, last).
  bool symmetric(std::size_t first, std::size_t last) const;
  /// The least eigenvalue of the symmetric part, with rounding errors around 0 set to 0.
  double least_curvature(std::size_t first, std::size_t last) const;

  /// Whether d.Md >= 0 for all d, and d.Md = 0 only where Md = 0.
  bool monotone_plus() const;

 private:
  std::size_t size_;
  std::vector<double> entries_;
};

/// J^i = x^i . (offset + M x)^i, where the player's own block of M counts half.
void quadratic_costs(const Matrix& matrix, std::span<const double> offset, std::span<const Slice> players,
                     ConstLaneSpan x, LaneSpan by_player);

}  // namespace nashlag
