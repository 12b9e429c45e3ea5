#pragma once

#include <string>

#include "core/input/value.h"

namespace nashlag {

/// Applies one `--set KEY=VALUE`. Missing keys are added; the study reader judges them afterwards.
void apply_override(const std::string& assignment, Value& study);

}  // namespace nashlag
