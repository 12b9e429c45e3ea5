#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/sets/halfspaces.h"

namespace nashlag {

/// In more dimensions, a run's own slabs fill the lanes better than the runs do, whose active faces differ.
inline constexpr std::size_t kLargestPolytopeAcrossLanes = 8;

/// A polytope for `Pivoting`. A row by slab, or by coordinate, is padded to whole blocks of `Lanes`.
struct PivotTable {
  static constexpr std::size_t kBlock = 3;

  const Lanes* normal(std::size_t slab) const { return &normals[slab * point_width]; }

  std::size_t point_width;
  LaneVector low = {}, high = {};
  LaneVector numbers = {};  ///< The bits of each slab's number.
  LaneVector normals = {}, negated_columns = {};
  LaneVector gram = {};  ///< Empty if there are so many slabs that it would dwarf the rest.
};

/// A polytope's faces in opposite pairs, so that one product with a point serves both.
struct Slabs {
  /// `size` is that of a set that lies around 0, such as its inner radius.
  Slabs(Halfspaces of, double size);

  /// Its normal, and then its bound. Faces 2s and 2s + 1 are opposite; one that the set lacks is far away.
  const double* face(std::size_t number) const { return &table[number * (faces.dimension + 1)]; }

  Halfspaces faces;
  double least_size;
  std::vector<double> table;
  std::size_t count = 0;                  ///< Of the faces in `table`.
  std::uint64_t number_bits = 0;          ///< A mask of the bits that a face's number needs.
  std::optional<PivotTable> pivot_table;  ///< For a large one.
};

/// See `Set::project`. Returns how many lanes it left to `project_exactly`.
std::size_t project_slabs(const Slabs& slabs, ConstLaneSpan target, const Lanes& moving, LaneSpan x);

}  // namespace nashlag
