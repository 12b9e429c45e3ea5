#pragma once

#include "experiments/run/cluster.h"

namespace nashlag {

/// Only in a build with MPI.
std::unique_ptr<Cluster> start_mpi();

}  // namespace nashlag
