// The ranks of an mpirun that have one errand. The first, the head, owns the output folder and deals out jobs
// as ranks come free.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "experiments/run/launcher.h"
#include "experiments/run/machine.h"
#include "experiments/run/workers.h"

namespace nashlag {

/// What a rank was asked for. Ranks with different errands work apart.
struct Errand {
  std::filesystem::path out;
  Shard shard;
};

/// How the head tells the other ranks which stage to work on.
struct Order {
  Digest fingerprint;
  std::size_t fresh_seeds = 0;  ///< 0 for the first stage.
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

  /// On the head: calls `own_work`, and serves the other ranks from `desk` until they are done too.
  virtual void lead(Desk& /*desk*/, const Plan& /*plan*/, const std::function<void()>& own_work) { own_work(); }
  /// On the others: what the head works on next, or none if it has nothing more for them.
  virtual std::optional<Order> await_order() { return std::nullopt; }
  /// On the others: calls `own_work` with a desk that stands for the head's.
  virtual void follow(const std::function<void(Desk&)>& /*own_work*/) {}

 protected:
  Neighbours neighbours_;
};

/// Warns a task that its launcher cannot join to the others, unless it has a shard of its own.
std::unique_ptr<Cluster> join_cluster(const Errand& errand, Listener& listener);

}  // namespace nashlag
