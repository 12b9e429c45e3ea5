// What the ranks of one launcher learn of each other at the start. Every rank must call both, in this order.
#pragma once

#include <mpi.h>

#include "experiments/run/cluster.h"

namespace nashlag {

Neighbours count_neighbours();

/// The ranks with the same job. Throws `InputError`, after ending MPI, if two shards would share a folder.
MPI_Comm group_for(const ClusterJob& job);

}  // namespace nashlag
