#include "core/solver/linear.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace nashlag {

std::vector<double> solve_linear(std::vector<double> matrix, std::vector<double> right) {
  const std::size_t n = right.size();
  const auto row = [&](std::size_t i) { return matrix.data() + i * n; };
  const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
  std::vector<std::size_t> unknown(n);
  std::iota(unknown.begin(), unknown.end(), 0);
  std::size_t rank = 0;
  for (; rank < n; ++rank) {
    const double* pivot = row(rank) + rank;
    for (std::size_t i = rank; i < n; ++i) {
      const double* largest = std::max_element(row(i) + rank, row(i) + n, smaller);
      if (smaller(*pivot, *largest)) pivot = largest;
    }
    if (!(std::abs(*pivot) > (rank == 0 ? 0 : 1e-13 * std::abs(matrix[0])))) break;
    const auto at = static_cast<std::size_t>(pivot - matrix.data());
    if (at / n != rank) std::swap_ranges(row(rank), row(rank + 1), row(at / n));
    std::swap(right[rank], right[at / n]);
    for (std::size_t i = 0; i < n; ++i) std::swap(row(i)[rank], row(i)[at % n]);
    std::swap(unknown[rank], unknown[at % n]);
    for (std::size_t i = rank + 1; i < n; ++i) {
      const double factor = row(i)[rank] / row(rank)[rank];
      if (factor == 0) continue;
      for (std::size_t j = rank + 1; j < n; ++j) row(i)[j] -= factor * row(rank)[j];
      right[i] -= factor * right[rank];
    }
  }
  std::vector<double> solution(n);
  for (std::size_t i = rank; i-- > 0;) {
    for (std::size_t j = i + 1; j < rank; ++j) right[i] -= row(i)[j] * solution[unknown[j]];
    solution[unknown[i]] = right[i] / row(i)[i];
  }
  return solution;
}

}  // namespace nashlag
