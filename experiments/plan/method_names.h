#pragma once

#include "experiments/plan/plan.h"

namespace nashlag {

/// A name for each entry of "methods", for figures and rankings. It is the entry's label. Entries that share a
/// label add the fixed values in which they differ, as in "rpg feedback=all", or else a number, as in "rpg #2".
std::vector<std::string> method_names(const std::vector<Level>& methods);

}  // namespace nashlag
