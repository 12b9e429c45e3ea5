#include "core/sets/slabs.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <map>

namespace nashlag {

Slabs::Slabs(Halfspaces of, double size) : faces(std::move(of)), least_size(size) {
  constexpr double kFarAway = 1e300;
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
}

}  // namespace nashlag
