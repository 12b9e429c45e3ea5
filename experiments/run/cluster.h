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
  /// On the others: the fingerprint of the head's plan, or none if the head has nothing for them.
  virtual std::optional<Digest> await_plan() { return std::nullopt; }
  /// On the others: calls `own_work` with a desk that stands for the head's.
  virtual void follow(const std::function<void(Desk&)>& /*own_work*/) {}

 protected:
  Neighbours neighbours_;
};

/// Warns a task that its launcher cannot join to the others, unless it has a shard of its own.
std::unique_ptr<Cluster> join_cluster(const Errand& errand, Listener& listener);

}  // namespace nashlag
