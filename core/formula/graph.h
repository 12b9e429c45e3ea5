#pragma once

#include <span>
#include <stdexcept>
#include <vector>

#include "core/formula/limits.h"
#include "core/formula/operation.h"

namespace nashlag::formula {

using NodeId = std::uint32_t;
using NodeList = std::vector<NodeId>;

/// A plain number, or a node of a `Graph`.
struct Term {
  static constexpr NodeId kPlain = ~NodeId{0};

  double number = 0;
  NodeId node = kPlain;

  bool plain() const { return node == kPlain; }
  bool is(double value) const { return plain() && number == value; }
};

/// Its operands come before it. An operation with one has it twice, and one with none has the first input.
struct Node {
  Operation operation;
  NodeId a;
  NodeId b;
  double constant = 0;
};

/// Past one of the limits on size, which the message names.
class TooLarge : public std::length_error {
 public:
  using std::length_error::length_error;
};

/// All the arithmetic of a game. What is asked for twice is there once, and what needs no action is worked out.
class Graph {
 public:
  /// Node j is coordinate j. `centre` is a joint action of the usual size.
  explicit Graph(std::span<const double> centre);

  std::size_t inputs() const { return inputs_; }
  std::size_t size() const { return nodes_.size(); }
  const Node& operator[](NodeId id) const { return nodes_[id]; }

  Term add(Term a, Term b);
  Term subtract(Term a, Term b);
  Term multiply(Term a, Term b);
  Term divide(Term a, Term b);
  Term power(Term base, Term exponent);
  /// Any of the others.
  Term apply(Operation operation, Term a, Term b);
  Term apply(Operation operation, Term a) { return apply(operation, a, a); }

  /// The node as it is, such as one of another graph.
  Term intern(const Node& node);

  /// Counts work towards `kMaxSteps`.
  void spend(std::size_t steps) {
    if ((spent_ += steps) > kMaxSteps) refuse_steps();
  }

  std::size_t spent() const { return spent_; }

  /// Rising: the roots and what they are made of, as far as that depends on the inputs in [first, last).
  /// `visits` gets the number of nodes that it had to look at.
  NodeList dependents(std::span<const Term> roots, std::size_t first, std::size_t last,
                      std::size_t* visits = nullptr) const;

  /// By node.
  std::vector<double> values_at(std::span<const double> x) const;
  const std::vector<double>& values_at_centre() const { return at_centre_; }
  /// Brings these rising nodes up to date.
  void evaluate(std::span<const NodeId> nodes, std::span<const double> x, std::vector<double>& values) const;

 private:
  /// Around the inputs that a node depends on.
  struct Reach {
    NodeId first;
    NodeId last;
  };

  struct Slot {
    std::uint32_t hash = 0;
    NodeId node = 0;  ///< Inputs have no slot, so 0 is a free one.
  };

  Term with_constant(Operation operation, Term a, double constant);
  Term mended(Term base);
  NodeId node_of(Term term);
  Slot& slot_for(const Node& node, std::uint32_t hash);
  void grow_table();
  void evaluate(NodeId id, std::vector<double>& values) const;
  [[noreturn]] static void refuse_steps();

  std::size_t inputs_;
  std::vector<Node> nodes_;
  std::vector<Reach> reaches_;
  std::vector<double> at_centre_;
  std::vector<Slot> table_ = std::vector<Slot>(64);  ///< Open addressing.
  std::size_t spent_ = 0;
};

inline double value_of(Term term, const std::vector<double>& values) {
  return term.plain() ? term.number : values[term.node];
}

}  // namespace nashlag::formula
