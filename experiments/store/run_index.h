#pragma once

#include <algorithm>
#include <unordered_map>

#include "experiments/plan/plan.h"

namespace nashlag {

/// Finds the runs that a key and a seed stand for: equal cells share one.
class RunIndex {
 public:
  explicit RunIndex(const Plan& plan) : plan_(plan) {
    for (std::size_t c = 0; c < plan.cells.size(); ++c) {
      if (plan.cells[c].valid()) cells_.emplace(plan.cells[c].key.low, c);
    }
  }

  std::vector<std::size_t> runs_of(const Digest& key, std::uint64_t own_seed) const {
    std::vector<std::size_t> numbers;
    for (auto [at, end] = cells_.equal_range(key.low); at != end; ++at) {
      const Cell& cell = plan_.cells[at->second];
      const std::uint64_t wanted = own_seed - plan_.seed_shift(cell);
      const auto seed = std::lower_bound(plan_.seeds.begin(), plan_.seeds.end(), wanted);
      if (cell.key == key && seed != plan_.seeds.end() && *seed == wanted)
        numbers.push_back(at->second * plan_.seeds.size() + (seed - plan_.seeds.begin()));
    }
    return numbers;
  }

 private:
  const Plan& plan_;
  std::unordered_multimap<std::uint64_t, std::size_t> cells_;
};

}  // namespace nashlag
