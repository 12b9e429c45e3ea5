// The limits that a container or a scheduler sets, in both versions of Linux's control groups.
#pragma once

#include <filesystem>

namespace nashlag {

/// Each is the least over this process's group and those above it, and infinite if none sets one.
struct GroupLimits {
  double cores;
  double bytes;  ///< What is left of the limit.
};

/// `root` holds proc/ and sys/.
GroupLimits control_group_limits(const std::filesystem::path& root = "/");

}  // namespace nashlag
