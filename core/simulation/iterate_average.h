#pragma once

#include "core/archive/archive.h"
#include "core/math/selection.h"
#include "nashlag/space.h"

namespace nashlag {

/// The mean of the unperturbed X over the iterations so far.
class IterateAverage {
 public:
  explicit IterateAverage(const Space& space)
      : space_(space), sums_(zero_lanes(space.dimension())), mean_(sums_) {}

  /// Those coordinates of X_k.
  void add(const Selection& coordinates, ConstLaneSpan position) {
    if (coordinates.is_consecutive()) {
      return vectorized([x = position.data(), size = position.size(), sums = &sums_[coordinates[0]]] {
#pragma GCC unroll 4
        for (std::size_t j = 0; j < size; ++j) sums[j] += x[j];
      });
    }
    vectorized([position, places = coordinates.places(), sums = sums_.data()] {
      for (std::size_t j = 0; j < position.size(); ++j) sums[places[j]] += position[j];
    });
  }

  /// Once all of X_k is added.
  ConstLaneSpan mean(std::uint32_t k) {
    vectorized([&] {
      for (std::size_t j = 0; j < sums_.size(); ++j) mean_[j] = sums_[j] / k;
    });
    // A player without a choice has no agent, and adds nothing.
    for (const Slice& i : space_.players_with_equalities()) {
      if (space_.intrinsic_dimension(i) == 0) mean_[i.first] = space_.centre()[i.first];
    }
    return mean_;
  }

  void transfer(Archive& archive) { archive(LaneSpan(sums_)); }

 private:
  const Space& space_;
  LaneVector sums_, mean_;
};

}  // namespace nashlag
