// A simulation's state to and from a job queue, in pieces.
#pragma once

#include "core/simulation/simulation.h"
#include "experiments/run/job_queue.h"

namespace nashlag {

// Both throw `ArchiveError`.
void save_state(Simulation& simulation, const Job& job, JobQueue& queue);
void load_state(Simulation& simulation, const Job& job, JobQueue& queue);

}  // namespace nashlag
