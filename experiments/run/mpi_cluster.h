#pragma once

#include "experiments/run/cluster.h"

namespace nashlag {

// Only in a build with MPI.

/// The protocol that this MPI is sure to understand.
Launcher::Protocol mpi_protocol();
/// Whether this MPI would end the process if it were started under that launcher.
bool mpi_would_abort(const Launcher& launcher);
/// Empty if MPI finds fewer than the launcher's `tasks`, as it does under another MPI's launcher.
std::unique_ptr<Cluster> start_mpi(const ClusterJob& job, std::size_t tasks, Listener& listener);

}  // namespace nashlag
