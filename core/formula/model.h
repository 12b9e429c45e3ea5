#pragma once

#include <deque>
#include <optional>

#include "core/formula/expander.h"
#include "core/game/drifting_costs.h"
#include "nashlag/space.h"

namespace nashlag::formula {

/// A game's formulas as terms of one graph.
struct Model {
  Graph graph;
  std::vector<Term> costs = {};        ///< By player.
  std::vector<Term> derivatives = {};  ///< F, by coordinate.
  std::optional<Term> potential = {};
  std::vector<Term> potential_derivatives = {};
  /// Whether, somewhere on the sets, a part of a cost is known to be too large or too small for a double.
  bool leaves_range = false;
  std::string warning = {};
};

/// Where the parts of a model were written. It lives no longer than the input.
struct Origins {
  std::deque<Value> texts;     ///< For formulas that were written as numbers or lists.
  std::deque<Input> formulas;  ///< Which the places refer to.
  std::vector<Place> costs;    ///< By player.
  Place potential;
  NodePlaces partial_nodes;
};

// In each of these, the `drifting` numbers of the constants are unknowns. Each throws `InputError`.

/// Reads "constants", "define", "cost" and "potential". The inputs are `x` and the drifting numbers.
Model read_model(const Input& game, const Space& space, Origins& origins, DriftingNumbers drifting = {});

/// A formula over the play. Its inputs are the joint actions `x`, `base` and `star`, end to end, then `k`, and
/// then the drifting numbers.
struct PlayFormula {
  Graph graph;
  Term value;
};

/// It may also use the "constants" and "define" of `game`, which may lack both.
PlayFormula read_play_formula(const Input& formula, const Input& game, const Space& space,
                              DriftingNumbers drifting = {});

/// The inputs are `x`, the drifting numbers, and a spare one for each limit.
struct LimitFormulas {
  Graph graph;
  std::vector<Term> values = {};        ///< Each is at most 0 where its limit is met.
  std::vector<std::string> names = {};  ///< How an error about each starts.
};

/// Each item of `list` is a comparison, or a list of them. `game` is as above.
LimitFormulas read_limits(const Input& list, const Input& game, const Space& space, DriftingNumbers drifting);

}  // namespace nashlag::formula
