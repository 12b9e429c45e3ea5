#include "experiments/run/cluster.h"

#include <algorithm>
#include <cstdlib>

#include "experiments/run/mpi_cluster.h"

namespace nashlag {

std::unique_ptr<Cluster> join_cluster() {
  const auto launcher_signs = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_SIZE"};
  const auto is_set = [](const char* name) { return std::getenv(name) != nullptr; };
  if (std::none_of(launcher_signs.begin(), launcher_signs.end(), is_set)) return std::make_unique<Cluster>();
#ifdef NASHLAG_HAS_MPI
  return start_mpi();
#else
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (is_set(name) && std::string_view(std::getenv(name)) != "1") {
      throw InputError("this nashlag was built without MPI; rebuild it with MPI installed, or use --shard");
    }
  }
  return std::make_unique<Cluster>();
#endif
}

}  // namespace nashlag
