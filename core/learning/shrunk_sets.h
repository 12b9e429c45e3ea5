#pragma once

#include "core/math/lane_access.h"
#include "nashlag/space.h"

namespace nashlag {

/// The players' sets, each shrunk toward the centre of its inner ball by the share radius / r. A ball of that
/// radius around any point of a shrunk set lies in the whole set.
class ShrunkSets {
 public:
  explicit ShrunkSets(const Space& space)
      : space_(space),
        kept_(space.players().size()),
        stretched_(zero_lanes(space.dimension())),
        nearest_(stretched_) {}

  /// As `Space::project`. `radii` is by player, or has one entry for all.
  void project(ConstLaneSpan target, ConstLaneSpan radii, ConstLaneSpan moving, LaneSpan x) {
    const double* const centre = space_.centre().data();
    vectorized([&] {
      for (const Slice& i : space_.players()) {
        const Lanes& radius = radii[std::min(i.index, radii.size() - 1)];
        const Lanes kept = 1 - radius * (1 / space_.sets()[i.index]->inner_ball().radius);
        // A set that has shrunk to a point is not stretched back, which would overflow.
        kept_[i.index] = where(kept - kLeastKept, kept, 0);
        const Lanes stretch = where(kept - kLeastKept, 1 / kept, 0);
        for (std::size_t j = i.first; j < i.last; ++j)
          stretched_[j] = centre[j] + stretch * (target[j] - centre[j]);
      }
    });
    space_.project(stretched_, moving, nearest_);
    vectorized([&] {
      for (const Slice& i : space_.players()) {
        for (std::size_t j = i.first; j < i.last; ++j)
          x[j] = where(moving[i.index], centre[j] + kept_[i.index] * (nearest_[j] - centre[j]), x[j]);
      }
    });
  }

 private:
  static constexpr double kLeastKept = 1e-6;

  const Space& space_;
  LaneVector kept_, stretched_, nearest_;
};

}  // namespace nashlag
