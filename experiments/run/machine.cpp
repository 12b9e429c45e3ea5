#include "experiments/run/machine.h"

#include <omp.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <limits>

#include "experiments/run/control_group.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// The rest of the first line that holds `key`; empty if there is none.
std::string text_after(const fs::path& file, const std::string& key) {
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t at = line.find(key);
    if (at != std::string::npos) return line.substr(at + key.size());
  }
  return {};
}

/// A file or key that is missing sets no limit.
double limit_in(const fs::path& file, const std::string& key) {
  const double value = std::strtod(text_after(file, key).c_str(), nullptr);
  if (value > 0) return value;
  return kUnlimited;
}

double room_under(int resource, const std::string& used) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kUnlimited;
  return static_cast<double>(limit.rlim_cur) - 1024 * limit_in("/proc/self/status", used);
}

}  // namespace

std::size_t bound_cores() { return omp_get_num_procs(); }

std::size_t share_of_cores(const Neighbours& neighbours) {
  const double quota =
      std::ceil(control_group_limits().cores) / static_cast<double>(neighbours.on_this_machine);
  const double bound = static_cast<double>(bound_cores()) / static_cast<double>(neighbours.on_my_cores);
  return static_cast<std::size_t>(std::max(1.0, std::min(quota, bound)));
}

bool bound_to_some_cores() { return omp_get_num_procs() < sysconf(_SC_NPROCESSORS_ONLN); }

double usable_memory() {
  return 0.75 * std::min({1024 * limit_in("/proc/meminfo", "MemAvailable:"), room_under(RLIMIT_AS, "VmSize:"),
                          room_under(RLIMIT_DATA, "VmData:"), control_group_limits().bytes});
}

std::string cpu_name() {
  const std::string name = text_after("/proc/cpuinfo", "model name\t: ");
  return name.empty() ? "unknown" : name;
}

}  // namespace nashlag
