#pragma once

#include <filesystem>
#include <string>

#include "experiments/common/listener.h"

namespace nashlag {

/// A user's file as UTF-8 with \n line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252. Throws `InputError`.
/// No file says that it is Windows-1252, so the listener is warned when that is assumed.
std::string read_text_file(const std::filesystem::path& path, Listener& listener = nobody());

/// The text itself if it is UTF-8, otherwise read as Windows-1252, with "?" for what is neither.
std::string as_utf8(const std::string& bytes);

}  // namespace nashlag
