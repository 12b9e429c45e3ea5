#pragma once

#include <functional>

#include "core/drift/drift.h"

namespace nashlag {

/// Is given an iteration and the values there. Returns whether they have shown anything new.
using StateVisitor = std::function<bool(std::uint32_t, std::span<const double>)>;

/// Shows what the drifts come to together, each state once. First come the ends of the run, the starts of steps
/// and the peaks of sines. Other iterations follow, until `patience` in a row show nothing new. A walk stands
/// at random values that it may reach.
void visit_states(std::span<const Drift> drifts, std::uint32_t iterations, std::size_t patience,
                  const StateVisitor& visit);

}  // namespace nashlag
