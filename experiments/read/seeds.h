#pragma once

#include <cstdint>
#include <vector>

#include "nashlag/input.h"

namespace nashlag {

/// A count, a list or a from/to range; rising. Refuses more runs of `cells` than the limit.
std::vector<std::uint64_t> read_seeds(const Input& input, std::size_t cells);

}  // namespace nashlag
