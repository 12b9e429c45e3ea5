#include "core/formula/derivatives.h"

#include <algorithm>

namespace nashlag::formula {
namespace {

/// Keeps a slope, and its square, finite. Then 0 times it is 0, as at the tip of a cone.
constexpr Term kTiny = {1e-100};
constexpr std::size_t kStepsPerVisit = 16;

Term operand_of(const Graph& graph, NodeId id) {
  return graph[id].operation == Operation::kConstant ? Term{graph[id].constant} : Term{0, id};
}

/// `weight` times the derivative of a node in its first operand, or else in its second.
Term passed_to(Graph& graph, NodeId id, bool first, Term weight) {
  using enum Operation;
  const Node node = graph[id];
  const Term self = {0, id};
  const Term a = operand_of(graph, node.a);
  const Term b = operand_of(graph, node.b);
  const auto times = [&](Term factor) { return graph.multiply(weight, factor); };
  switch (node.operation) {
    case kScale:
      return times({node.constant});
    case kSubtract:
      return times({first ? 1.0 : -1.0});
    case kMultiply:
      return times(first ? b : a);
    case kMin:
    case kMax:
      return times(first == (node.operation == kMax) ? graph.apply(kStep, a, b) : graph.apply(kStep, b, a));
    case kDivide:
      return first ? graph.divide(weight, b)
                   : graph.multiply(graph.divide(weight, b), graph.multiply(self, {-1}));
    case kSqrt:
      return graph.divide(times({0.5}), graph.apply(kMax, self, kTiny));
    case kLog:
      return graph.divide(weight, a);
    case kPower: {
      const Term base = b.plain() && (b.number > 1 || b.number < 0) ? a : graph.apply(kMax, a, kTiny);
      return times(first ? graph.multiply(b, graph.power(base, graph.subtract(b, {1})))
                         : graph.multiply(self, graph.apply(kLog, base)));
    }
    case kExp:
      return times(self);
    case kTanh:
      return times(graph.subtract({1}, graph.multiply(self, self)));
    case kSin:
      return times(graph.apply(kCos, a));
    case kCos:
      return times(graph.multiply(graph.apply(kSin, a), {-1}));
    default:
      return weight;
  }
}

bool has_two_operands(Operation operation) {
  return (operation >= Operation::kAdd && operation <= Operation::kDivide) || operation == Operation::kPower;
}

}  // namespace

std::vector<Term> derivatives_of(Graph& graph, Term root, std::size_t first, std::size_t last) {
  std::size_t visits = 0;
  const NodeList nodes = graph.dependents({&root, 1}, first, last, &visits);
  graph.spend(kStepsPerVisit * visits);
  std::vector<Term> derivatives(last - first);
  std::vector<Term> weights(nodes.size());
  if (!nodes.empty()) weights.back() = {1};
  for (std::size_t at = nodes.size(); at-- > 0;) {
    const NodeId id = nodes[at];
    const Node node = graph[id];
    if (node.operation == Operation::kInput) {
      derivatives[id - first] = weights[at];
      continue;
    }
    for (const bool is_first : {true, false}) {
      const NodeId operand = is_first ? node.a : node.b;
      const auto found = std::lower_bound(nodes.begin(), nodes.end(), operand);
      if (*found != operand || (!is_first && !has_two_operands(node.operation))) continue;
      Term& weight = weights[found - nodes.begin()];
      weight = graph.add(weight, passed_to(graph, id, is_first, weights[at]));
    }
  }
  return derivatives;
}

}  // namespace nashlag::formula
