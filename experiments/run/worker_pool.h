#pragma once

#include <vector>

#include "experiments/common/listener.h"
#include "experiments/run/jobs.h"

namespace nashlag {

/// Where workers get jobs and hand in results. Several threads call it at once.
class JobQueue {
 public:
  virtual ~JobQueue() = default;

  /// Empty when none is left.
  virtual Job next_job() = 0;
  virtual void advanced(const Job& job, std::uint32_t iterations) = 0;
  virtual void hand_in(const Job& job, std::vector<RunResult> results) = 0;
};

/// Works through the queue's jobs on OpenMP threads, until none is left or the listener wants a stop. A thread
/// waits rather than take the jobs in hand past `bytes`.
void work_through(JobQueue& queue, const Study& study, std::size_t threads, double bytes, Listener& listener);

}  // namespace nashlag
