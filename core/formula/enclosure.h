#pragma once

#include "core/formula/graph.h"
#include "core/math/interval.h"

namespace nashlag::formula {

/// Brings the ranges of the nodes [first, last) up to date, from those before. Each holds all values that its
/// node has where it is defined. Returns whether all are defined everywhere.
bool enclose_nodes(const Graph& graph, std::size_t first, std::size_t last, std::vector<Interval>& ranges);

inline Interval range_of(Term term, const std::vector<Interval>& ranges) {
  return term.plain() ? exactly(term.number) : ranges[term.node];
}

}  // namespace nashlag::formula
