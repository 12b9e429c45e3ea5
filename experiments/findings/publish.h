#pragma once

#include <filesystem>
#include <map>
#include <optional>

#include "experiments/common/listener.h"

namespace nashlag {

/// Where new files wait inside the folder until all are written.
inline constexpr const char* kDraftsName = ".nashlag-drafts";

/// The bytes of each file by its name within a folder. A file without bytes is to be removed.
using NewFiles = std::map<std::filesystem::path, std::optional<std::string>>;

/// Changes all of these files, or none if a write fails or the listener wants a stop.
void publish(const NewFiles& files, const std::filesystem::path& folder, Listener& listener);

}  // namespace nashlag
