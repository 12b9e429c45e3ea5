// Computes the runs of one plan that a folder lacks.
#pragma once

#include "experiments/run/cluster.h"
#include "experiments/store/folder.h"

namespace nashlag {

/// Fills in what is 0, and warns of more threads than cores.
Resources fitted_to_machine(Resources resources, const Cluster& cluster, Listener& listener);

struct Computed {
  RunResults runs;
  std::size_t computed = 0;
  std::size_t reused = 0;
  std::size_t resumed = 0;  ///< Of those computed, from a checkpoint.
};

/// On the head of the cluster. `means.memory` is what is left for jobs.
/// `earlier_bytes` is as for `RunLog`.
Computed compute_stage(const Study& study, const Resources& resources, Cluster& cluster, Folder& folder,
                       std::uint64_t earlier_bytes, Listener& listener);

/// The part of the other ranks, until the head has no more for them. `read` gives them the study.
void assist_stages(const std::function<Study()>& read, const Resources& resources, Cluster& cluster,
                   Listener& listener);

}  // namespace nashlag
