#pragma once

#include "nashlag/sets.h"

namespace nashlag {

/// Whether they have the same inner ball, and the same nearest points to a sample of far ones.
bool is_same_set(const Set& a, const Set& b);

}  // namespace nashlag
