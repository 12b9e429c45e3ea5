#include "experiments/run/machine.h"

#include <omp.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <limits>
#include <vector>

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

/// A file that is missing, or says "max" or -1, sets no limit.
double limit_in(const fs::path& file, const std::string& key = "") {
  const double value = std::strtod(text_after(file, key).c_str(), nullptr);
  if (value > 0) return value;
  return kUnlimited;
}

/// This process's control group and those above it, in both versions of the interface.
std::vector<fs::path> control_groups(const std::string& controller) {
  const fs::path root = "/sys/fs/cgroup";
  std::vector<fs::path> groups;
  for (const auto& [base, key] : {std::pair(root, std::string("0::")), {root / controller, controller + ":"}}) {
    for (fs::path group = text_after("/proc/self/cgroup", key); group.has_relative_path();
         group = group.parent_path()) {
      groups.push_back(base / group.relative_path());
    }
    groups.push_back(base);
  }
  return groups;
}

double room_under(int resource, const std::string& used) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kUnlimited;
  return static_cast<double>(limit.rlim_cur) - 1024 * limit_in("/proc/self/status", used);
}

}  // namespace

std::size_t allowed_cores() {
  double cores = omp_get_num_procs();
  for (const fs::path& group : control_groups("cpu")) {
    const double period = limit_in(group / "cpu.max", " ");
    if (period < kUnlimited) cores = std::min(cores, std::ceil(limit_in(group / "cpu.max") / period));
  }
  return static_cast<std::size_t>(cores);
}

bool bound_to_some_cores() { return omp_get_num_procs() < sysconf(_SC_NPROCESSORS_ONLN); }

double usable_memory() {
  double bytes = std::min({1024 * limit_in("/proc/meminfo", "MemAvailable:"), room_under(RLIMIT_AS, "VmSize:"),
                           room_under(RLIMIT_DATA, "VmData:")});
  for (const fs::path& group : control_groups("memory")) {
    bytes = std::min({bytes, limit_in(group / "memory.max"), limit_in(group / "memory.limit_in_bytes")});
  }
  return 0.75 * bytes;
}

std::string cpu_name() {
  const std::string name = text_after("/proc/cpuinfo", "model name\t: ");
  return name.empty() ? "unknown" : name;
}

}  // namespace nashlag
