#pragma once

#include "core/archive/archive.h"
#include "core/math/selection.h"

namespace nashlag {

/// The mean of the unperturbed X over the iterations so far.
class IterateAverage {
 public:
  explicit IterateAverage(std::size_t dimension) : sums_(zero_lanes(dimension)), mean_(sums_) {}

  /// Those coordinates of X_k.
  void add(const Selection& coordinates, ConstLaneSpan position) {
    if (coordinates.is_consecutive()) {
      return vectorized([position, sums = &sums_[coordinates[0]]] {
        for (std::size_t j = 0; j < position.size(); ++j) sums[j] += position[j];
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
    return mean_;
  }

  void transfer(Archive& archive) { archive(LaneSpan(sums_)); }

 private:
  LaneVector sums_, mean_;
};

}  // namespace nashlag
