#pragma once

#include <cstdint>
#include <vector>

#include "core/sets/halfspaces.h"

namespace nashlag {

/// A polytope's faces in opposite pairs, so that one product with a point serves both.
struct Slabs {
  /// `size` is that of a set that lies around 0, such as its inner radius.
  Slabs(Halfspaces of, double size);

  /// Its normal, and then its bound. Faces 2s and 2s + 1 are opposite; one that the set lacks is far away.
  const double* face(std::size_t number) const { return &table[number * (faces.dimension + 1)]; }

  Halfspaces faces;
  double least_size;
  std::vector<double> table;
  std::size_t count = 0;          ///< Of the faces in `table`.
  std::uint64_t number_bits = 0;  ///< A mask of the bits that a face's number needs.
};

/// See `Set::project`. Returns how many lanes it left to `project_exactly`.
std::size_t project_slabs(const Slabs& slabs, ConstLaneSpan target, const Lanes& moving, LaneSpan x);

}  // namespace nashlag
