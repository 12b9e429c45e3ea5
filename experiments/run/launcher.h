#pragma once

#include <cstddef>
#include <optional>

namespace nashlag {

/// What mpirun, mpiexec or srun tells a task through its environment.
struct Launcher {
  enum class Protocol { kAbsent, kPmi, kPmix };  ///< By which an MPI can join the tasks. Open MPI's is PMIx.

  Protocol protocol = Protocol::kAbsent;
  std::optional<std::size_t> tasks = 1;  ///< PMIx alone does not tell.
  std::size_t rank = 0;
  std::size_t tasks_here = 1;  ///< On this machine.
  std::size_t cores_here = 0;  ///< That they have between them; 0 if it is not told.
  bool in_slurm_step = false;
};

Launcher find_launcher();

/// The number that an environment variable starts with.
std::optional<std::size_t> number_from_environment(const char* name);

}  // namespace nashlag
