#include "experiments/run/launcher.h"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <cstring>

namespace nashlag {

std::optional<std::size_t> number_from_environment(const char* name) {
  const char* text = std::getenv(name);
  std::size_t number = 0;
  if (text == nullptr || std::from_chars(text, text + std::strlen(text), number).ec != std::errc())
    return std::nullopt;
  return number;
}

/// The innermost launcher counts: mpirun and mpiexec may themselves have been started by srun.
Launcher find_launcher() {
  const auto number = number_from_environment;
  Launcher launcher;
  // A batch script has SLURM_NTASKS too, but only a task of srun has the step's.
  if (const auto tasks = number("SLURM_STEP_NUM_TASKS")) {
    launcher = {Launcher::Protocol::kAbsent, tasks, number("SLURM_PROCID").value_or(0),
                number("SLURM_STEP_TASKS_PER_NODE").value_or(1), number("SLURM_CPUS_ON_NODE").value_or(0)};
  } else if (number("PMIX_RANK")) {
    launcher.tasks = std::nullopt;
  }
  if (number("PMI_SIZE")) {
    launcher = {Launcher::Protocol::kPmi, number("PMI_SIZE"), number("PMI_RANK").value_or(0),
                number("MPI_LOCALNRANKS").value_or(launcher.tasks_here), launcher.cores_here};
  }
  if (number("PMIX_RANK")) launcher.protocol = Launcher::Protocol::kPmix;
  if (number("OMPI_COMM_WORLD_SIZE")) {
    launcher = {Launcher::Protocol::kPmix, number("OMPI_COMM_WORLD_SIZE"),
                number("OMPI_COMM_WORLD_RANK").value_or(0), number("OMPI_COMM_WORLD_LOCAL_SIZE").value_or(1),
                0};
  }
  // Flux may run inside a step, and then starts the tasks itself.
  launcher.in_slurm_step = number("SLURM_STEP_NUM_TASKS") && std::getenv("FLUX_JOB_ID") == nullptr;
  launcher.tasks_here = std::max<std::size_t>(launcher.tasks_here, 1);
  return launcher;
}

}  // namespace nashlag
