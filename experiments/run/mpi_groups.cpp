#ifdef NASHLAG_HAS_MPI

#include "experiments/run/mpi_groups.h"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <cstring>
#include <map>

namespace nashlag {
namespace {

/// Each rank's `own`, by rank.
template <class Plain>
std::vector<Plain> gathered(const Plain& own, MPI_Comm ranks) {
  int count = 0;
  MPI_Comm_size(ranks, &count);
  std::vector<Plain> all(count);
  MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, ranks);
  return all;
}

struct Wish {
  Digest folder;  ///< As typed, since machines may mount it in different places.
  Digest place;   ///< Its full path.
  Shard shard;
};

Digest digest_of_folder(const std::filesystem::path& folder) {
  return digest_of((folder / "").lexically_normal().string());
}

}  // namespace

Neighbours count_neighbours() {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  cpu_set_t own;
  if (sched_getaffinity(0, sizeof own, &own) != 0) std::memset(&own, 0xFF, sizeof own);
  const std::vector<cpu_set_t> all = gathered(own, machine);
  MPI_Comm_free(&machine);
  const auto overlaps = [&](cpu_set_t other) {
    CPU_AND(&other, &other, &own);
    return CPU_COUNT(&other) > 0;
  };
  return {all.size(), static_cast<std::size_t>(std::count_if(all.begin(), all.end(), overlaps))};
}

MPI_Comm group_for(const ClusterJob& job) {
  const Wish own = {digest_of_folder(job.out), digest_of_folder(std::filesystem::absolute(job.out)), job.shard};
  const std::vector<Wish> all = gathered(own, MPI_COMM_WORLD);
  std::map<std::string, std::size_t> first_in_place;
  for (std::size_t rank = 0; rank < all.size(); ++rank) {
    const std::size_t first = first_in_place.try_emplace(all[rank].place.hex(), rank).first->second;
    if (all[first].shard == all[rank].shard) continue;
    MPI_Finalize();
    throw InputError(fmt::format(
        "ranks {} and {} have different --shard but the same --out; give each shard a folder of its own", first,
        rank));
  }
  const auto head = std::find_if(all.begin(), all.end(), [&](const Wish& other) {
    return other.folder == own.folder && other.shard == own.shard;
  });
  MPI_Comm group = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, static_cast<int>(head - all.begin()), 0, &group);
  return group;
}

}  // namespace nashlag

#endif
