// What this process may use of the machine.
#pragma once

#include <cstddef>
#include <string>

namespace nashlag {

/// The tasks of one launcher that this one must share with. Both count itself.
struct Neighbours {
  std::size_t on_this_machine = 1;
  std::size_t on_my_cores = 1;
};

/// The cores that this process is bound to.
std::size_t bound_cores();
/// Its share of those, and of a container's quota.
std::size_t share_of_cores(const Neighbours& neighbours);
/// Whether a launcher or scheduler has bound this process to some of the cores.
bool bound_to_some_cores();

/// The least that the machine, a container or job, and `ulimit` leave, less a margin.
double usable_memory();

std::string cpu_name();

}  // namespace nashlag
