#pragma once

#include <filesystem>

#include "core/input/value.h"
#include "experiments/common/listener.h"
#include "nashlag/input.h"

namespace nashlag {

/// A copy of the input in which every {"csv": ...} is the list of numbers it names. Paths count from `folder`.
Value resolve_series(const Input& input, const std::filesystem::path& folder, Listener& listener = nobody());
bool holds_series(const Value& value);

}  // namespace nashlag
