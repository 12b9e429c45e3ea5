#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/input/value.h"

namespace nashlag {

/// Is offered each list as it ends, with the values that it stands in, from the root on. One that it takes is
/// left out of the tree, which saves the memory of a long table.
using TakeList = std::function<bool(std::span<Value* const> outer, const Value& list)>;

/// Allows comments, and refuses repeated keys. Errors are `InputError`s that name `source`, the line and the
/// column. Our own files are not `limited` in size.
Value parse_json(std::string_view text, const std::string& source, bool limited = true,
                 const TakeList& take = {});

/// Numbers that are not finite become null. The outer `open_levels` get a line for each member.
std::string to_json(const Value& value, int open_levels = 0);

}  // namespace nashlag
