#include "core/formula/graph.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <queue>
#include <utility>

#include "core/formula/rounded.h"

namespace nashlag::formula {
namespace {

// What these take in time, in steps.
constexpr std::size_t kFunctionSteps = 12;
constexpr std::size_t kNodeSteps = 30;

std::array<std::uint64_t, 3> words_of(const Node& node) {
  return {static_cast<std::uint64_t>(node.operation), std::uint64_t{node.a} << 32 | node.b,
          std::bit_cast<std::uint64_t>(node.constant)};
}

std::uint32_t hash_of(const Node& node) {
  std::uint64_t hash = 0;
  for (const std::uint64_t word : words_of(node))
    hash = (std::rotl(hash, 29) ^ word ^ word >> 32) * 0x9E3779B97F4A7C15;
  return static_cast<std::uint32_t>(hash >> 32);
}

double computed_once(Operation operation, double a, double b) {
  using enum Operation;
  if (operation == kExp) return rounded_exp(a);
  if (operation == kLog) return rounded_log(a);
  if (operation == kTanh) return rounded_tanh(a);
  if (operation == kSin || operation == kCos) return rounded_sine(a, operation == kCos ? 1 : 0);
  double result = 0;
  compute(operation, a, b, 0, result);
  return result;
}

}  // namespace

Graph::Graph(std::span<const double> centre)
    : inputs_(centre.size()), at_centre_(centre.begin(), centre.end()) {
  for (NodeId j = 0; j < inputs_; ++j) {
    nodes_.push_back({Operation::kInput, 0, 0});
    reaches_.push_back({j, j + 1});
  }
}

void Graph::refuse_steps() {
  throw TooLarge(fmt::format("is past the limit on expanded size, {} steps to work the game out", kMaxSteps));
}

Graph::Slot& Graph::slot_for(const Node& node, std::uint32_t hash) {
  for (std::size_t at = hash;; ++at) {
    Slot& slot = table_[at & (table_.size() - 1)];
    if (slot.node == 0 || (slot.hash == hash && words_of(nodes_[slot.node]) == words_of(node))) return slot;
  }
}

void Graph::grow_table() {
  for (const Slot& slot : std::exchange(table_, std::vector<Slot>(4 * table_.size()))) {
    if (slot.node != 0) slot_for(nodes_[slot.node], slot.hash) = slot;
  }
}

Term Graph::intern(const Node& node) {
  // In a table that has outgrown the cache, a search is slow too.
  spend(size() < 50'000 ? 1 : 5);
  const std::uint32_t hash = hash_of(node);
  Slot& slot = slot_for(node, hash);
  if (slot.node != 0) return {0, slot.node};
  if (size() >= kMaxOperations)
    throw TooLarge(fmt::format("is past the limit on expanded size, {} operations in a game", kMaxOperations));
  spend(kNodeSteps);
  const auto id = static_cast<NodeId>(size());
  slot = {hash, id};
  nodes_.push_back(node);
  const Reach a = reaches_[node.a];
  const Reach b = reaches_[node.b];
  reaches_.push_back(node.operation == Operation::kConstant
                         ? Reach{Term::kPlain, 0}
                         : Reach{std::min(a.first, b.first), std::max(a.last, b.last)});
  at_centre_.push_back(0);
  evaluate(id, at_centre_);
  if (2 * (size() - inputs_) > table_.size()) grow_table();
  return {0, id};
}

NodeId Graph::node_of(Term term) {
  return term.plain() ? intern({Operation::kConstant, 0, 0, term.number}).node : term.node;
}

Term Graph::with_constant(Operation operation, Term a, double constant) {
  return intern({operation, a.node, a.node, constant});
}

Term Graph::apply(Operation operation, Term a, Term b) {
  if (operation == Operation::kSqrt) a = b = mended(a);
  if (!a.plain() || !b.plain()) return intern({operation, node_of(a), node_of(b)});
  spend(operation >= Operation::kLog ? kFunctionSteps : 1);
  return {computed_once(operation, a.number, b.number)};
}

Term Graph::add(Term a, Term b) {
  if (a.node > b.node) std::swap(a, b);
  if (a.plain()) return {a.number + b.number};
  if (b.is(0)) return a;
  return b.plain() ? with_constant(Operation::kShift, a, b.number) : intern({Operation::kAdd, a.node, b.node});
}

Term Graph::subtract(Term a, Term b) {
  if (b.plain()) return add(a, {-b.number});
  return a.is(0) ? multiply(b, {-1}) : apply(Operation::kSubtract, a, b);
}

Term Graph::multiply(Term a, Term b) {
  if (a.node > b.node) std::swap(a, b);
  if (a.plain()) return {a.number * b.number};
  if (b.is(0) || b.is(1)) return b.is(0) ? b : a;
  return b.plain() ? with_constant(Operation::kScale, a, b.number)
                   : intern({Operation::kMultiply, a.node, b.node});
}

Term Graph::divide(Term a, Term b) { return b.is(1) ? a : apply(Operation::kDivide, a, b); }

/// On the boundary of a set, 1 - sum(x) may come out as -1e-17, which has no root.
Term Graph::mended(Term base) {
  if (base.plain() || nodes_[base.node].operation == Operation::kMend) return base;
  const double size = std::abs(at_centre_[base.node]);
  return with_constant(Operation::kMend, base, std::isfinite(size) ? -1e-12 * size : 0);
}

Term Graph::power(Term base, Term exponent) {
  if (exponent.is(0.5)) return apply(Operation::kSqrt, base);
  const double whole = std::abs(exponent.number);
  const bool is_whole = exponent.plain() && whole == std::floor(whole) && whole <= 0x1p53;
  if (base.plain() && exponent.plain()) {
    spend(is_whole ? std::bit_width(static_cast<std::uint64_t>(whole)) : kFunctionSteps);
    return {rounded_power(base.number, exponent.number)};
  }
  if (!is_whole) {
    if (base.plain() && base.number > 0)
      return apply(Operation::kExp, multiply(exponent, apply(Operation::kLog, base)));
    return apply(Operation::kPower, mended(base), exponent);
  }
  Term result = {1};
  for (auto bits = static_cast<std::uint64_t>(whole); bits > 0; bits /= 2) {
    spend(1);
    if (bits % 2 == 1) result = multiply(result, base);
    if (bits > 1) base = multiply(base, base);
  }
  return exponent.number < 0 ? divide({1}, result) : result;
}

NodeList Graph::dependents(std::span<const Term> roots, std::size_t first, std::size_t last,
                           std::size_t* visits) const {
  std::priority_queue<NodeId> waiting;
  const auto consider = [&](NodeId id) {
    if (id != Term::kPlain && reaches_[id].first < last && reaches_[id].last > first) waiting.push(id);
  };
  for (const Term& root : roots) consider(root.node);
  NodeList falling;
  while (!waiting.empty()) {
    const NodeId id = waiting.top();
    waiting.pop();
    if (!falling.empty() && falling.back() == id) continue;
    falling.push_back(id);
    if (id < inputs_) continue;
    consider(nodes_[id].a);
    if (nodes_[id].b != nodes_[id].a) consider(nodes_[id].b);
  }
  if (visits != nullptr) *visits = falling.size();
  // A node may reach to both sides of those inputs without using one.
  NodeList rising;
  const auto kept = [&](NodeId id) { return std::binary_search(rising.begin(), rising.end(), id); };
  for (auto id = falling.rbegin(); id != falling.rend(); ++id) {
    if (*id < inputs_ || kept(nodes_[*id].a) || kept(nodes_[*id].b)) rising.push_back(*id);
  }
  return rising;
}

void Graph::evaluate(NodeId id, std::vector<double>& values) const {
  const Node& node = nodes_[id];
  compute(node.operation, values[node.a], values[node.b], node.constant, values[id]);
}

void Graph::evaluate(std::span<const NodeId> nodes, std::span<const double> x,
                     std::vector<double>& values) const {
  for (const NodeId id : nodes) id < inputs_ ? void(values[id] = x[id]) : evaluate(id, values);
}

std::vector<double> Graph::values_at(std::span<const double> x) const {
  std::vector<double> values(x.begin(), x.end());
  values.resize(size());
  for (auto id = static_cast<NodeId>(inputs_); id < size(); ++id) evaluate(id, values);
  return values;
}

}  // namespace nashlag::formula
