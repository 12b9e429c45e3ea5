#pragma once

#include "core/formula/program.h"

namespace nashlag::formula {

/// One term of a game as a graph of its own, in which only some coordinates move. Its inputs are those, and
/// then its *context*: the values that it takes from the rest of the game.
struct OwnCost {
  std::size_t size;  ///< The coordinates that move.
  NodeList context;  ///< Nodes of the whole graph.
  Graph graph;
  std::vector<Term> outputs;  ///< The value, and then its derivatives.
  NodeId value_end;           ///< The nodes from here on serve the derivatives alone.
  bool is_affine_in_context;  ///< Then its mean over several contexts is its value at their mean.
  Program value, with_gradient;
};

/// The coordinates [first, last) move. With `leaves_range`, the context is the other coordinates themselves,
/// since what is made of them may not fit a double. Throws `TooLarge`.
OwnCost own_cost_of(const Graph& whole, Term root, std::size_t first, std::size_t last, bool leaves_range);

}  // namespace nashlag::formula
