// The ranks of an mpirun. Rank 0, the head, owns the output folder and deals out jobs as ranks come free.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "experiments/run/workers.h"

namespace nashlag {

/// Without a launcher this is one process, and MPI is never started.
class Cluster {
 public:
  virtual ~Cluster() = default;

  virtual bool is_head() const { return true; }
  virtual std::size_t ranks() const { return 1; }
  virtual std::size_t ranks_on_this_machine() const { return 1; }

  /// On the head: calls `own_work`, and serves the other ranks from `desk` until they are done too.
  virtual void lead(Desk& /*desk*/, const Plan& /*plan*/, const std::function<void()>& own_work) { own_work(); }
  /// On the others: the fingerprint of the head's plan, or none if the head has nothing for them.
  virtual std::optional<Digest> await_plan() { return std::nullopt; }
  /// On the others: calls `own_work` with a desk that stands for the head's.
  virtual void follow(const std::function<void(Desk&)>& /*own_work*/) {}
};

std::unique_ptr<Cluster> join_cluster();

}  // namespace nashlag
