#include "core/formula/own_cost.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/formula/derivatives.h"

namespace nashlag::formula {
namespace {

NodeList moving_nodes(const Graph& whole, Term root, std::size_t first, std::size_t last, bool all) {
  NodeList nodes = whole.dependents({&root, 1}, all ? 0 : first, all ? whole.inputs() : last);
  std::erase_if(nodes, [&](NodeId id) { return id < whole.inputs() && (id < first || id >= last); });
  return nodes;
}

NodeList context_of(const Graph& whole, Term root, const NodeList& moving) {
  std::set<NodeId> context;
  const auto consider = [&](NodeId id) {
    if (whole[id].operation != Operation::kConstant && !std::ranges::binary_search(moving, id))
      context.insert(id);
  };
  if (!root.plain()) consider(root.node);
  for (const NodeId id : moving) {
    if (id < whole.inputs()) continue;
    consider(whole[id].a);
    consider(whole[id].b);
  }
  return {context.begin(), context.end()};
}

/// Returns the root's copy.
Term copy_into(Graph& graph, const Graph& whole, Term root, const NodeList& moving, const NodeList& context,
               std::size_t first) {
  std::map<NodeId, NodeId> copies;
  for (std::size_t c = 0; c < context.size(); ++c)
    copies[context[c]] = static_cast<NodeId>(graph.inputs() - context.size() + c);
  const auto copy_of = [&](NodeId id) {
    return whole[id].operation == Operation::kConstant ? graph.intern(whole[id]).node : copies.at(id);
  };
  for (const NodeId id : moving) {
    const Node& node = whole[id];
    copies[id] = id < whole.inputs()
                     ? static_cast<NodeId>(id - first)
                     : graph.intern({node.operation, copy_of(node.a), copy_of(node.b), node.constant}).node;
  }
  return root.plain() ? root : Term{0, copy_of(root.node)};
}

/// 0 for a node that the context leaves alone, 1 for one that is affine in it, and 2 for any other.
int degree_in_context(const Node& node, int a, int b) {
  using enum Operation;
  if (node.operation == kConstant) return 0;
  if (node.operation == kMultiply) return std::min(a + b, 2);
  if (node.operation == kDivide && b == 0) return a;
  const bool is_linear = node.operation == kShift || node.operation == kScale || node.operation == kAdd ||
                         node.operation == kSubtract;
  return is_linear || a + b == 0 ? std::max(a, b) : 2;
}

}  // namespace

OwnCost own_cost_of(const Graph& whole, Term root, std::size_t first, std::size_t last, bool leaves_range) {
  const std::size_t size = last - first;
  const NodeList moving = moving_nodes(whole, root, first, last, leaves_range);
  NodeList context = context_of(whole, root, moving);
  std::vector<double> centre(&whole.values_at_centre()[first], &whole.values_at_centre()[first] + size);
  for (const NodeId id : context) centre.push_back(whole.values_at_centre()[id]);
  Graph graph(centre);
  std::vector<Term> outputs = {copy_into(graph, whole, root, moving, context, first)};
  const auto value_end = static_cast<NodeId>(graph.size());
  std::vector<int> degrees(size);
  degrees.resize(graph.inputs(), 1);
  for (auto id = static_cast<NodeId>(graph.inputs()); id < value_end; ++id)
    degrees.push_back(degree_in_context(graph[id], degrees[graph[id].a], degrees[graph[id].b]));
  const bool is_affine = outputs[0].plain() || degrees[outputs[0].node] < 2;
  for (const Term& derivative : derivatives_of(graph, outputs[0], 0, size)) outputs.push_back(derivative);
  Program value(graph, {outputs.data(), 1}, leaves_range);
  Program with_gradient(graph, outputs, leaves_range);
  return {size,      std::move(context), std::move(graph), std::move(outputs),
          value_end, is_affine,          std::move(value), std::move(with_gradient)};
}

}  // namespace nashlag::formula
