#pragma once

#include <string>

#include "core/input/value.h"

namespace nashlag {

/// The member at a dotted key. One that is missing is added, as an empty object, and so is "+" to a list.
/// Errors start with `source`.
Value& member_at(Value& root, const std::string& key, const std::string& source);

/// Applies one `--set KEY=VALUE`. Missing keys are added; the study reader judges them afterwards.
void apply_override(const std::string& assignment, Value& study);

/// The shell command that runs a study with these overrides.
std::string run_command(const std::string& program, const std::string& study,
                        const std::vector<std::string>& overrides);

}  // namespace nashlag
