#include "core/sets/slabs.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <map>
#include <numeric>

namespace nashlag {
namespace {

constexpr double kFarAway = 1e300;

PivotTable pivot_table_of(const Slabs& slabs) {
  const auto width_for = [](std::size_t numbers) {
    return ((numbers - 1) / (kLanes * PivotTable::kBlock) + 1) * PivotTable::kBlock;
  };
  const auto at = [](LaneVector& rows, std::size_t row, std::size_t j) -> double& {
    return rows[row + j / kLanes][j % kLanes];
  };
  const std::size_t n = slabs.faces.dimension;
  const std::size_t count = slabs.count / 2;
  const std::size_t width = width_for(count);
  PivotTable table{width_for(n), LaneVector(width, Lanes(-kFarAway)), LaneVector(width, Lanes(kFarAway))};
  table.numbers.resize(width, 0);
  table.normals.resize(count * table.point_width, 0);
  table.negated_columns.resize(n * width, 0);
  table.gram.resize(count <= 8 * n ? count * width : 0, 0);
  for (std::size_t s = 0; s < count; ++s) {
    const double* const normal = slabs.face(2 * s);
    at(table.high, 0, s) = normal[n];
    at(table.low, 0, s) = -slabs.face(2 * s + 1)[n];
    for (std::size_t t = 0; t < n; ++t) {
      at(table.normals, s * table.point_width, t) = normal[t];
      at(table.negated_columns, t * width, s) = -normal[t];
    }
    for (std::size_t other = 0; other < count && !table.gram.empty(); ++other)
      at(table.gram, s * width, other) = std::inner_product(normal, normal + n, slabs.face(2 * other), 0.0);
  }
  for (std::uint64_t s = 0; s < width * kLanes; ++s) at(table.numbers, 0, s) = std::bit_cast<double>(s);
  return table;
}

}  // namespace

Slabs::Slabs(Halfspaces of, double size) : faces(std::move(of)), least_size(size) {
  const std::size_t n = faces.dimension;
  std::map<std::vector<double>, std::size_t> numbers;
  for (std::size_t i = 0; i < faces.bounds.size(); ++i) {
    const std::vector<double> normal(faces.row(i).begin(), faces.row(i).end());
    if (!numbers.contains(normal)) {
      std::vector<double> opposite(n);
      std::ranges::transform(normal, opposite.begin(), std::negate<>());
      for (const std::vector<double>& side : {normal, opposite}) {
        numbers[side] = count++;
        table.insert(table.end(), side.begin(), side.end());
        table.push_back(kFarAway);
      }
    }
    double& bound = table[numbers[normal] * (n + 1) + n];
    bound = std::min(bound, faces.bounds[i]);
  }
  number_bits = std::bit_ceil(count) - 1;
  if (n > kLargestPolytopeAcrossLanes) pivot_table = pivot_table_of(*this);
}

}  // namespace nashlag
