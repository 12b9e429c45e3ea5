#pragma once

#include "core/formula/graph.h"

namespace nashlag::formula {

/// Some terms of a graph as a list of instructions on lanes. Several threads may run it at once.
class Program {
 public:
  Program(const Graph& graph, std::span<const Term> outputs);

  void run(ConstLaneSpan x, LaneSpan outputs) const;
  std::size_t size() const { return instructions_.size(); }

 private:
  /// The top bits of an address choose among these arrays.
  enum Bank : std::uint32_t { kRegisters, kOutputs, kInputs };
  using Address = std::uint32_t;
  static constexpr int kBankShift = 28;

  struct Instruction {
    Operation operation;
    Address a, b, out;
    double constant;
  };

  static Address address_of(Bank bank, std::size_t index) {
    return bank << kBankShift | static_cast<Address>(index);
  }

  std::vector<Instruction> instructions_;
  std::size_t registers_ = 0;
};

}  // namespace nashlag::formula
