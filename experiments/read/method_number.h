// One number of a method's entry, and whether a search may change it.
#pragma once

#include <optional>

#include "experiments/read/grid.h"
#include "nashlag/method.h"

namespace nashlag {

struct MethodNumber {
  std::string key;    ///< In its own entry, as in "step.scale" or "pull".
  std::string field;  ///< Its column in cells.csv.
  Range range;
  double fallback;
  bool whole = false;
  /// The entry of a "by-player" list that it belongs to.
  std::optional<std::size_t> part = {};

  std::vector<double> given = {};  ///< The study's number or grid, or the start of its search.
  std::optional<Tunable> search = {};
  bool declared = false;  ///< As tunable, by the method. A study holds it fixed by giving one value.
};

/// Adds the number's values to the grid, and fills in the rest of `number`. `input` is null if the entry leaves
/// it out, and `declared` is null without a budget. Returns what the resolved study shows, if anything.
std::optional<Value> read_method_number(const Input* input, const std::vector<Tunable>* declared,
                                        MethodNumber& number, Grid& grid);

/// From {"search": [low, high], "scale": ...}, within the range.
Tunable read_search_limits(const Input& input, Tunable tunable, const Range& range);

}  // namespace nashlag
