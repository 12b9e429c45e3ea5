#pragma once

#include "core/formula/graph.h"

namespace nashlag::formula {

/// Some terms of a graph as a list of instructions on lanes. Several threads may run it at once.
class Program {
 public:
  Program(const Graph& graph, std::span<const Term> outputs);

  void run(ConstLaneSpan x, LaneSpan outputs) const;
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

  std::vector<Instruction> instructions_;
  std::vector<Stretch> stretches_;
  std::vector<Term> outputs_;  ///< Each `node` is a register.
  std::uint32_t registers_;
};

}  // namespace nashlag::formula
