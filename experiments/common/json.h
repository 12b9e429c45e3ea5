#pragma once

#include <string>
#include <string_view>

#include "core/input/value.h"

namespace nashlag {

/// Allows comments, and refuses repeated keys. Errors are `InputError`s that name `source`, the line and the
/// column. Our own files are not `limited` in size.
Value parse_json(std::string_view text, const std::string& source, bool limited = true);

/// Numbers that are not finite become null. The outer `open_levels` get a line for each member.
std::string to_json(const Value& value, int open_levels = 0);

}  // namespace nashlag
