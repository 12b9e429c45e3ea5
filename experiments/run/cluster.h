// The ranks of an mpirun that work on one shard in one folder. The first, the head, owns that folder and deals
// out batches as ranks come free.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "experiments/run/head_queue.h"
#include "experiments/run/launcher.h"
#include "experiments/run/machine.h"
#include "experiments/run/worker_pool.h"

namespace nashlag {

/// What a rank was asked for. Ranks with different jobs work apart.
struct ClusterJob {
  std::filesystem::path out;
  Shard shard;
};

/// How the head tells the other ranks which stage to work on.
struct Order {
  Digest fingerprint;
  std::size_t fresh_seeds = 0;                        ///< 0 for the first stage.
  std::vector<std::vector<SearchPoint>> points = {};  ///< Of each search so far.
  CellList chosen = {};
};

/// Without a launcher this is one process, and MPI is never started.
class Cluster {
 public:
  explicit Cluster(const Launcher& launcher = {});
  virtual ~Cluster() = default;

  virtual bool is_head() const { return true; }
  virtual std::size_t ranks() const { return 1; }
  const Neighbours& neighbours() const { return neighbours_; }

  /// On the head: calls `own_work`, and serves the other ranks from `queue` until they are done too.
  virtual void lead(HeadQueue& /*queue*/, const Plan& /*plan*/, const std::function<void()>& own_work) {
    own_work();
  }
  /// On the others: what the head works on next, or none if it has nothing more for them.
  virtual std::optional<Order> await_order() { return std::nullopt; }
  /// On the others: calls `own_work` with a queue that stands for the head's.
  virtual void follow(const std::function<void(JobQueue&)>& /*own_work*/) {}

 protected:
  Neighbours neighbours_;
};

/// Warns a task that its launcher cannot join to the others, unless it has a shard of its own.
std::unique_ptr<Cluster> join_cluster(const ClusterJob& job, Listener& listener);

}  // namespace nashlag
