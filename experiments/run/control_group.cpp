#include "experiments/run/control_group.h"

#include <algorithm>
#include <fstream>
#include <limits>
#include <vector>

namespace nashlag {
namespace {

namespace fs = std::filesystem;

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

/// The word of the file at that position. One that is missing, "max" or -1 sets no limit.
double limit_at(const fs::path& file, int position = 0) {
  std::ifstream words(file);
  std::string word;
  for (int i = 0; i <= position; ++i) {
    if (!(words >> word)) return kNoLimit;
  }
  const double value = std::strtod(word.c_str(), nullptr);
  if (value > 0) return value;
  return kNoLimit;
}

/// What a group holds, but for cached files, which the kernel gives up when memory is short. Version 1 counts
/// the groups below only in its totals.
double bytes_in_use(const fs::path& group) {
  const bool is_version_1 = !fs::exists(group / "memory.current");
  double used = limit_at(group / (is_version_1 ? "memory.usage_in_bytes" : "memory.current"));
  if (used == kNoLimit) return 0;
  const std::string prefix = is_version_1 ? "total_" : "";
  std::ifstream statistics(group / "memory.stat");
  double bytes = 0;
  for (std::string key; statistics >> key >> bytes;) {
    if (key == prefix + "active_file" || key == prefix + "inactive_file") used -= bytes;
  }
  return std::max(used, 0.0);
}

/// A line is "number:controllers:path". Version 2 names no controllers, and version 1 mounts each list of them
/// in a folder of its own, usually with a link for each name. A container may see only the top folder.
std::vector<fs::path> group_folders(const fs::path& root) {
  const fs::path mounts = root / "sys/fs/cgroup";
  std::vector<fs::path> folders = {mounts};
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(lines, number, ':') &&
                                              std::getline(lines, controllers, ':') &&
                                              std::getline(lines, path);) {
    std::vector<fs::path> bases = {mounts / controllers};
    for (const std::string name : {"cpu", "memory"}) {
      if (("," + controllers + ",").find("," + name + ",") != std::string::npos) bases.push_back(mounts / name);
    }
    for (const fs::path& base : bases) {
      for (fs::path group = path; group.has_relative_path(); group = group.parent_path())
        folders.push_back(base / group.relative_path());
      folders.push_back(base);
    }
  }
  return folders;
}

}  // namespace

GroupLimits control_group_limits(const fs::path& root) {
  GroupLimits limits = {kNoLimit, kNoLimit};
  const auto add_quota = [&](double quota, double period) {
    if (period < kNoLimit) limits.cores = std::min(limits.cores, quota / period);
  };
  for (const fs::path& group : group_folders(root)) {
    add_quota(limit_at(group / "cpu.max"), limit_at(group / "cpu.max", 1));
    add_quota(limit_at(group / "cpu.cfs_quota_us"), limit_at(group / "cpu.cfs_period_us"));
    const double limit = std::min({limit_at(group / "memory.max"), limit_at(group / "memory.high"),
                                   limit_at(group / "memory.limit_in_bytes")});
    if (limit < kNoLimit) limits.bytes = std::clamp(limit - bytes_in_use(group), 0.0, limits.bytes);
  }
  return limits;
}

}  // namespace nashlag
