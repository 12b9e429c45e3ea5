#pragma once

#include "core/formula/own_cost.h"
#include "core/math/interval.h"

namespace nashlag::formula {

/// Whether rules prove it convex in the coordinates that move, while each node keeps to its range. They are the
/// rules of disciplined convex programming, with one matrix for all products of affine terms.
bool is_provably_convex(const OwnCost& cost, const std::vector<Interval>& ranges);

}  // namespace nashlag::formula
