#include "core/solver/extrapolation.h"

#include <numeric>

#include "core/solver/linear.h"

namespace nashlag {

Joint limit_of(const std::vector<Joint>& path, const Joint& length) {
  const std::size_t count = path.size() - 2;
  const auto step = [&](std::size_t i, std::size_t j) { return (path[i + 1][j] - path[i][j]) / length[j]; };
  Joint last(length.size());
  std::vector<Joint> changes(count, last);
  for (std::size_t j = 0; j < length.size(); ++j) {
    last[j] = step(count, j);
    for (std::size_t i = 0; i < count; ++i) changes[i][j] = step(i + 1, j) - step(i, j);
  }
  const auto product = [](const Joint& a, const Joint& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  std::vector<double> normal(count * count);
  std::vector<double> right(count);
  for (std::size_t i = 0; i < count; ++i) {
    right[i] = product(changes[i], last);
    for (std::size_t k = 0; k <= i; ++k)
      normal[i * count + k] = normal[k * count + i] = product(changes[i], changes[k]);
  }
  const std::vector<double> weights = solve_linear(normal, right);
  Joint limit = path.back();
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < limit.size(); ++j) limit[j] -= weights[i] * (path[i + 2][j] - path[i + 1][j]);
  }
  return limit;
}

}  // namespace nashlag
