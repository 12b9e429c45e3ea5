#pragma once

#include "core/formula/graph.h"

namespace nashlag::formula {

/// Adds the derivatives of `root` in the inputs [first, last) to the graph, by reverse differentiation. On a
/// kink they are the mean of both sides. Where a root rises without bound at 0, they are huge but finite.
std::vector<Term> derivatives_of(Graph& graph, Term root, std::size_t first, std::size_t last);

}  // namespace nashlag::formula
