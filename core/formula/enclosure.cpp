#include "core/formula/enclosure.h"

#include <numbers>

namespace nashlag::formula {
namespace {

/// Several times the error of the elementary functions.
constexpr double kFunctionError = 0x1p-48;

template <class Function>
Interval at_ends(const Function& rising, const Interval& a) {
  Lanes ends = a.high;
  ends[0] = a.low;
  const Lanes values = rising(ends);
  return widened(values[0], values[1], kFunctionError);
}

Interval exp_range(const Interval& a) {
  const Interval range = at_ends([](const Lanes& x) { return exp(x); }, a);
  return {range.low, std::max(range.high, 1e-306)};
}

Interval log_range(const Interval& a) {
  return at_ends([](const Lanes& x) { return log(x); }, {std::max(a.low, 0.0), std::max(a.high, 1e-306)});
}

/// Of sin(x + quarters * pi / 2).
Interval sine_range(const Interval& a, double quarters) {
  if (!(a.width() < 7 && a.magnitude() < 1e6)) return {-1, 1};
  Lanes ends = a.high;
  ends[0] = a.low;
  const Lanes values = sine_of(ends, quarters);
  const auto holds = [&](double quarter) {
    const auto turns = [&](double x) { return x / (2 * std::numbers::pi) + (quarters - quarter) / 4; };
    return std::ceil(turns(a.low) - 1e-9) <= turns(a.high) + 1e-9;
  };
  return {holds(3) ? -1 : std::max(std::min(values[0], values[1]) - kFunctionError, -1.0),
          holds(1) ? 1 : std::min(std::max(values[0], values[1]) + kFunctionError, 1.0)};
}

/// That is how `abs` comes out.
bool is_absolute_value(const Graph& graph, const Node& node) {
  const auto negates = [&](NodeId id, NodeId other) {
    return graph[id].operation == Operation::kScale && graph[id].constant == -1 && graph[id].a == other;
  };
  return negates(node.a, node.b) || negates(node.b, node.a);
}

Interval range_of_node(const Graph& graph, const Node& node, const Interval& a, const Interval& b) {
  using enum Operation;
  switch (node.operation) {
    case kConstant:
      return exactly(node.constant);
    case kShift:
      return a + exactly(node.constant);
    case kScale:
      return a * exactly(node.constant);
    case kMend:
      return {a.low < 0 && a.low >= node.constant ? 0 : a.low,
              a.high >= node.constant ? std::max(a.high, 0.0) : a.high};
    case kAdd:
      return a + b;
    case kSubtract:
      return a - b;
    case kMultiply:
      return node.a == node.b ? absolute(a) * absolute(a) : a * b;
    case kMin:
      return {std::min(a.low, b.low), std::min(a.high, b.high)};
    case kMax:
      return is_absolute_value(graph, node) ? absolute(a)
                                            : Interval{std::max(a.low, b.low), std::max(a.high, b.high)};
    case kStep:
      return {a.low > b.high ? 1.0 : 0.0, a.high < b.low ? 0.0 : 1.0};
    case kDivide:
      return a * reciprocal(b);
    case kSqrt:
      return widened(std::sqrt(std::max(a.low, 0.0)), std::sqrt(std::max(a.high, 0.0)));
    case kLog:
      return log_range(a);
    case kPower:
      return exp_range(b * log_range(a));
    case kExp:
      return exp_range(a);
    case kTanh:
      return at_ends(tanh_of, a);
    default:
      return sine_range(a, node.operation == kCos ? 1 : 0);
  }
}

bool is_defined(Operation operation, const Interval& a, const Interval& b) {
  if (operation == Operation::kDivide) return b.low > 0 || b.high < 0;
  if (operation == Operation::kSqrt) return a.low >= 0;
  if (operation == Operation::kPower) return a.low > 0 || (a.low == 0 && b.low > 0);
  return operation != Operation::kLog || a.low > 0;
}

}  // namespace

bool enclose_nodes(const Graph& graph, std::size_t first, std::size_t last, std::vector<Interval>& ranges) {
  bool defined = true;
  for (auto id = static_cast<NodeId>(first); id < last; ++id) {
    const Node& node = graph[id];
    defined = defined && is_defined(node.operation, ranges[node.a], ranges[node.b]);
    ranges[id] = range_of_node(graph, node, ranges[node.a], ranges[node.b]);
  }
  return defined;
}

}  // namespace nashlag::formula
