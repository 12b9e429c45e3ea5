#include "core/formula/kinks.h"

#include <algorithm>
#include <map>

namespace nashlag::formula {
namespace {

using Sides = std::pair<NodeId, NodeId>;

Sides sides_of(const Node& step) { return std::minmax(step.a, step.b); }

/// Each with its coordinate, after those of the players.
std::map<Sides, NodeId> kinks_of(const Model& model) {
  const Graph& graph = model.graph;
  std::map<Sides, NodeId> kinks;
  for (const NodeId id : graph.dependents(model.derivatives, 0, graph.inputs())) {
    if (graph[id].operation == Operation::kStep)
      kinks.try_emplace(sides_of(graph[id]), static_cast<NodeId>(graph.inputs() + kinks.size()));
  }
  return kinks;
}

}  // namespace

std::optional<Model> with_mixed_kinks(const Model& model) {
  const Graph& old = model.graph;
  const std::map<Sides, NodeId> kinks = kinks_of(model);
  if (kinks.empty()) return std::nullopt;
  std::vector<double> centre = old.values_at_centre();
  centre.resize(old.inputs());
  centre.resize(old.inputs() + kinks.size(), 0.5);
  Model mixed{Graph(centre)};
  mixed.leaves_range = model.leaves_range;
  Graph& graph = mixed.graph;

  std::vector<Term> copies;
  for (NodeId id = 0; id < old.size(); ++id) {
    const Node& node = old[id];
    const auto kink = node.operation == Operation::kStep ? kinks.find(sides_of(node)) : kinks.end();
    if (id < old.inputs()) {
      copies.push_back({0, id});
    } else if (kink == kinks.end()) {
      copies.push_back(graph.intern({node.operation, copies[node.a].node, copies[node.b].node, node.constant}));
    } else {
      const Term mix = {0, kink->second};
      copies.push_back(node.a < node.b ? mix : graph.subtract({1}, mix));
    }
  }
  const auto copy_of = [&](Term term) { return term.plain() ? term : copies[term.node]; };
  std::ranges::transform(model.costs, std::back_inserter(mixed.costs), copy_of);
  std::ranges::transform(model.derivatives, std::back_inserter(mixed.derivatives), copy_of);
  mixed.derivatives.resize(centre.size());
  Term& cost = mixed.costs.emplace_back();
  for (const auto& [sides, coordinate] : kinks) {
    mixed.derivatives[coordinate] = graph.subtract(copies[sides.second], copies[sides.first]);
    cost = graph.add(cost, graph.multiply({0, coordinate}, mixed.derivatives[coordinate]));
  }
  return mixed;
}

}  // namespace nashlag::formula
