#include "core/formula/program.h"

#include <array>

namespace nashlag::formula {
namespace {

constexpr NodeId kUnused = 0;
constexpr NodeId kToTheEnd = Term::kPlain;

/// By node: the last node that reads it.
NodeList last_readers(const Graph& graph, std::span<const Term> outputs) {
  NodeList readers(graph.size(), kUnused);
  for (const Term& output : outputs) {
    if (!output.plain()) readers[output.node] = kToTheEnd;
  }
  for (auto id = static_cast<NodeId>(graph.size()); id-- > graph.inputs();) {
    if (readers[id] == kUnused) continue;
    for (const NodeId operand : {graph[id].a, graph[id].b}) readers[operand] = std::max(readers[operand], id);
  }
  return readers;
}

}  // namespace

/// A register is used again once its last reader has run, so that the work stays in the cache.
Program::Program(const Graph& graph, std::span<const Term> outputs) {
  const NodeList readers = last_readers(graph, outputs);
  std::vector<Address> addresses(graph.size());
  for (std::size_t o = 0; o < outputs.size(); ++o) {
    if (!outputs[o].plain()) addresses[outputs[o].node] = address_of(kOutputs, o);
  }
  for (std::size_t j = 0; j < graph.inputs(); ++j) addresses[j] = address_of(kInputs, j);
  std::vector<Address> free;
  for (auto id = static_cast<NodeId>(graph.inputs()); id < graph.size(); ++id) {
    if (readers[id] == kUnused) continue;
    const Node& node = graph[id];
    if (node.a >= graph.inputs() && readers[node.a] == id) free.push_back(addresses[node.a]);
    if (node.b >= graph.inputs() && readers[node.b] == id && node.b != node.a)
      free.push_back(addresses[node.b]);
    if (readers[id] != kToTheEnd) {
      if (free.empty()) free.push_back(address_of(kRegisters, registers_++));
      addresses[id] = free.back();
      free.pop_back();
    }
    instructions_.push_back(
        {node.operation, addresses[node.a], addresses[node.b], addresses[id], node.constant});
  }
  for (std::size_t o = 0; o < outputs.size(); ++o) {
    const Term& output = outputs[o];
    const Address from = addresses[output.plain() ? 0 : output.node];
    const Address to = address_of(kOutputs, o);
    if (output.plain() || from != to)
      instructions_.push_back(
          {output.plain() ? Operation::kConstant : Operation::kShift, from, from, to, output.number});
  }
}

void Program::run(ConstLaneSpan x, LaneSpan outputs) const {
  thread_local LaneVector registers;
  if (registers.size() < registers_) registers.resize(registers_);
  const std::array<Lanes*, 2> written = {registers.data(), outputs.data()};
  const std::array<const Lanes*, 3> read = {registers.data(), outputs.data(), x.data()};
  vectorized([&, instructions = std::span(instructions_)] {
    const auto at = [](const auto& banks, Address address) -> auto& {
      return banks[address >> kBankShift][address % (1U << kBankShift)];
    };
    for (const Instruction& step : instructions)
      compute(step.operation, at(read, step.a), at(read, step.b), step.constant, at(written, step.out));
  });
}

}  // namespace nashlag::formula
