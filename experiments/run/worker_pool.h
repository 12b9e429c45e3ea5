#pragma once

#include "experiments/common/listener.h"
#include "experiments/run/job_queue.h"

namespace nashlag {

/// What one process may use.
struct Resources {
  std::size_t threads = 0;          ///< 0 for its share of the cores.
  double memory = 0;                ///< In bytes; 0 for its share of what is free.
  double checkpoint_seconds = 60;   ///< Between the checkpoints of a job; 0 for none, even at a stop.
  std::size_t threads_per_job = 1;  ///< Of the `threads`. It is more where jobs are fewer than those.
};

/// Works through the queue's jobs on OpenMP threads, until none is left or a stop is wanted. A thread waits
/// rather than take the jobs in hand past the memory.
void work_through(JobQueue& queue, const Study& study, const Resources& resources, Listener& listener);

}  // namespace nashlag
