#pragma once

#include <string>

#include "experiments/plan/plan.h"

namespace nashlag {

std::string encode_plan(const Plan& plan);
/// Throws `InputError`, naming `source`, if the text is damaged.
Plan decode_plan(const std::string& text, const std::string& source);

}  // namespace nashlag
