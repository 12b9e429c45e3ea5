#pragma once

#include <string>
#include <vector>

#include "nashlag/sets.h"

namespace nashlag {

/// A set [lower_i, upper_i] for each player. A fault is reported at `blamed`.
inline std::vector<SetPtr> make_intervals(const std::vector<double>& lower, const std::vector<double>& upper,
                                          const Input& blamed) {
  std::vector<SetPtr> sets;
  for (std::size_t i = 0; i < lower.size(); ++i) {
    try {
      sets.push_back(make_box({lower[i]}, {upper[i]}));
    } catch (const std::invalid_argument& fault) {
      blamed.reject("player " + std::to_string(i) + ": " + fault.what());
    }
  }
  return sets;
}

}  // namespace nashlag
