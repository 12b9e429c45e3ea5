#pragma once

#include "experiments/read/entries.h"

namespace nashlag {

/// Once the study's games are solved, this adds the measures that it lists under "measures", those that it
/// names anywhere else, and the Nash gap if that is to rank its methods.
void add_measures(const Input& input, const Catalog& catalog, Study& study);

}  // namespace nashlag
