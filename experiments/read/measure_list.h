#pragma once

#include "experiments/read/entries.h"

namespace nashlag {

/// Reads the study's "measures", once its games are made.
void add_measures(const Input& list, const Catalog& catalog, Study& study);

}  // namespace nashlag
