// Packs runs into batches, and counts their memory.
#pragma once

#include <vector>

#include "experiments/plan/results.h"
#include "experiments/plan/study.h"

namespace nashlag {

/// The numbers of the runs of one batch.
using Job = std::vector<std::size_t>;

/// Costly jobs come first, so that the cheap ones even out the end. None needs more than `bytes`.
std::vector<Job> pack_jobs(const Study& study, std::vector<std::size_t> pending, std::size_t workers,
                           double bytes);

/// A rough cost per iteration, to order jobs and to weigh progress.
double job_weight(const Study& study, const Job& job);
double job_bytes(const Study& study, const Job& job);

/// What the runs of both stages take in memory, beside the jobs that compute them.
struct HeldResults {
  std::size_t runs;
  double bytes;
};
HeldResults held_results(const Study& study);

/// What `limit` leaves for jobs. Throws `InputError` if that is too little for some run alone.
double bytes_for_jobs(const Study& study, double limit);

}  // namespace nashlag
