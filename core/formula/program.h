#pragma once

#include "core/formula/graph.h"

namespace nashlag::formula {

/// Some terms of a graph as a list of instructions on lanes. Several threads may run it at once.
class Program {
 public:
  /// A lane with an output that is not finite is computed again in `Extended` numbers. With `leaves_range`, so
  /// is one with any step that is too large or too small for a double.
  Program(const Graph& graph, std::span<const Term> outputs, bool leaves_range = false);

  /// Lanes from `lanes` on may be left wrong. Returns whether all outputs of the others are finite.
  /// The inputs are `x` and then `further`, of which those that no output needs may be left out at the end.
  bool run(ConstLaneSpan x, std::size_t lanes, LaneSpan outputs, ConstLaneSpan further = {}) const;
  std::size_t size() const { return instructions_.size(); }

  /// On registers, of which the first hold the inputs.
  struct Instruction {
    std::uint32_t a, b, out;
    double constant;
  };

 private:
  /// Instructions of one operation, none of which needs another's result.
  struct Stretch {
    Operation operation;
    std::uint32_t size;
  };

  void run_extended(ConstLaneSpan x, std::size_t lane, LaneSpan outputs) const;

  std::vector<Instruction> instructions_;
  std::vector<Stretch> stretches_;
  std::vector<Term> outputs_;  ///< Each `node` is a register.
  std::uint32_t registers_;
  bool leaves_range_;
};

}  // namespace nashlag::formula
