// A stratified sample of some iterations, for a mean that would take too long over all of them.
#pragma once

#include <span>
#include <vector>

#include "core/drift/drift.h"

namespace nashlag {

struct SampledIteration {
  std::uint32_t k;
  double weight;  ///< The iterations that it stands for.
  /// Whether the one before is from the same stratum. Their difference then tells the stratum's error.
  bool completes_pair = false;

  /// What its stratum adds to the variance of the weighted sum, for each unit of that difference squared.
  double variance_factor() const { return completes_pair ? weight * (weight - 1) : 0; }
};

/// At most `count` rising iterations from `first` to `last`, and all of them if they are no more. Each stratum
/// gives two from random places, so that they are in step with no period. The strata are narrowest where play
/// changes most: at the start of a run, and after each jump of the drift that stands out from the others.
std::vector<SampledIteration> sample_iterations(std::uint32_t first, std::uint32_t last, std::size_t count,
                                                std::span<const Drift> drifts);

}  // namespace nashlag
