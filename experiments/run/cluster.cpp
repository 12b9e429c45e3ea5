#include "experiments/run/cluster.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "experiments/run/machine.h"
#include "experiments/run/mpi_cluster.h"

namespace nashlag {

/// Without MPI, a task cannot see how its neighbours are bound, so it assumes that they are spread evenly.
Cluster::Cluster(const Launcher& launcher) {
  const std::size_t pool =
      launcher.cores_here > 0 ? launcher.cores_here : static_cast<std::size_t>(sysconf(_SC_NPROCESSORS_ONLN));
  const std::size_t rivals = (launcher.tasks_here * bound_cores() + pool - 1) / pool;
  neighbours_ = {launcher.tasks_here, std::clamp<std::size_t>(rivals, 1, launcher.tasks_here)};
}

std::unique_ptr<Cluster> join_cluster(const ClusterJob& job, Listener& listener) {
  const Launcher launcher = find_launcher();
  if (launcher.tasks == 1) return std::make_unique<Cluster>();
  const bool sharded = job.shard.count > 1;
  if (launcher.protocol != Launcher::Protocol::kAbsent) {
#ifdef NASHLAG_HAS_MPI
    // Under a launcher that it does not know, MPI may end the process. A shard for each task can do without it.
    const bool is_wanted = job.shard.count != launcher.tasks || launcher.protocol == mpi_protocol();
    if (is_wanted && !mpi_would_abort(launcher)) {
      std::unique_ptr<Cluster> cluster = start_mpi(job, launcher.tasks.value_or(1), listener);
      if (cluster) return cluster;
    }
#else
    if (!sharded && launcher.tasks)
      throw InputError("this nashlag was built without MPI; rebuild it with MPI installed, or use --shard");
#endif
  }
  const bool own_shard = sharded && job.shard.index % launcher.tasks.value_or(1) == launcher.rank;
  if (!own_shard && launcher.tasks) {
    listener.warn(
        fmt::format("task {} of {} runs alone, since its launcher does not suit nashlag's MPI. "
                    "Tasks with one --out take turns. "
                    "Use that MPI's mpirun or the right `srun --mpi`, or give each task its own --shard",
                    launcher.rank, *launcher.tasks));
  }
  return std::make_unique<Cluster>(launcher);
}

}  // namespace nashlag
