#include "experiments/search/surrogate.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace nashlag {
namespace {

constexpr std::array kLengths = {0.15, 0.3, 0.6, 1.2, 2.4};
constexpr std::array kNoises = {0.003, 0.03, 0.2};

double inner(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

Surrogate::Surrogate(Shape shape, std::span<const Position> positions, std::span<const double> values)
    : shape_(std::move(shape)) {
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) add(positions[i], values[i] - mean);
  variance_ = inner(residuals_, residuals_) / static_cast<double>(values.size()) + 1e-9;
}

Surrogate Surrogate::fitted_to(std::span<const Position> positions, std::span<const double> values) {
  const std::size_t axes = positions[0].size();
  Surrogate best({std::vector(axes, 1.2), kNoises[0]}, positions, values);
  const auto try_shape = [&](Shape shape) {
    Surrogate other(std::move(shape), positions, values);
    if (other.misfit() < best.misfit()) best = std::move(other);
  };
  for (const double length : kLengths) {
    for (const double noise : kNoises) try_shape({std::vector(axes, length), noise});
  }
  for (std::size_t a = 0; a < axes; ++a) {
    const Shape common = best.shape_;
    for (const double factor : {0.5, 2.0, 4.0}) {
      Shape shape = common;
      shape.lengths[a] *= factor;
      try_shape(std::move(shape));
    }
  }
  return best;
}

/// The rational quadratic kernel mixes many lengths, as the cliffs and plains of a method's results need.
std::vector<double> Surrogate::whitened(const Position& position) const {
  std::vector<double> row;
  row.reserve(positions_.size() + 1);
  for (std::size_t i = 0; i < positions_.size(); ++i) {
    double squares = 0;
    for (std::size_t a = 0; a < position.size(); ++a) {
      const double gap = (position[a] - positions_[i][a]) / shape_.lengths[a];
      squares += gap * gap;
    }
    row.push_back((1 / (1 + squares) - inner(row, factor_[i])) / factor_[i].back());
  }
  return row;
}

void Surrogate::add(const Position& position, std::optional<double> value) {
  std::vector<double> row = whitened(position);
  const double deviation = std::sqrt(1 + shape_.noise - inner(row, row));
  residuals_.push_back(value ? (*value - inner(row, residuals_)) / deviation : 0);
  row.push_back(deviation);
  factor_.push_back(std::move(row));
  positions_.push_back(position);
}

void Surrogate::assume(const Position& position) { add(position, std::nullopt); }

double Surrogate::misfit() const {
  double determinant = 1;
  for (const std::vector<double>& row : factor_) determinant *= row.back();
  return static_cast<double>(factor_.size()) * decimal_log(variance_) + 2 * decimal_log(determinant);
}

double Surrogate::lower_bound(const Position& position, double deviations) const {
  const std::vector<double> row = whitened(position);
  return inner(row, residuals_) - deviations * std::sqrt(variance_ * std::max(1 - inner(row, row), 0.0));
}

}  // namespace nashlag
