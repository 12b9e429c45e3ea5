#pragma once

#include <vector>

#include "core/input/value.h"
#include "nashlag/input.h"

namespace nashlag {

/// The product of some keys' values.
class Grid {
 public:
  /// Reads a number, a list or a from/to/by range. Returns it as a number or a list.
  Value add(const Input& input, const Range& range);
  Value add_wholes(const Input& input, std::size_t low, std::size_t high);
  Value add(double only);

  const std::vector<double>& last_axis() const { return axes_.back(); }
  std::size_t size() const { return size_; }
  /// A value for each axis, in the order added. The last axis changes fastest.
  std::vector<double> point(std::size_t index) const;

 private:
  std::vector<std::vector<double>> axes_;
  std::size_t size_ = 1;
};

/// Refuses a count of cells that is past the limit.
void check_cell_count(double cells, const Input& blamed);

}  // namespace nashlag
