// What this process may use of the machine.
#pragma once

#include <cstddef>
#include <string>

namespace nashlag {

/// The cores that affinity and a container's quota leave.
std::size_t allowed_cores();
/// Whether a launcher or scheduler has bound this process to some of the cores.
bool bound_to_some_cores();

/// The least that the machine, a container or job, and `ulimit` leave, less a margin.
double usable_memory();

std::string cpu_name();

}  // namespace nashlag
