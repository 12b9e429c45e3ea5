#include "core/formula/convexity.h"

#include <map>

#include "core/math/eigen.h"

namespace nashlag::formula {
namespace {

constexpr std::size_t kMaxHessianSize = 200;

struct Shape {
  bool convex = false;
  bool concave = false;
  bool log_convex = false;   ///< As a sum of exponentials is.
  bool root_convex = false;  ///< Its square root is convex, as that of a sum of squares is.
  bool fixed = false;        ///< No coordinate that moves changes it.

  bool affine() const { return convex && concave; }
};

Shape scaled(const Shape& a, const Interval& factor) {
  const bool keeps = factor.low >= 0;
  const bool flips = factor.high <= 0;
  return {a.affine() || (keeps && a.convex) || (flips && a.concave),
          a.affine() || (keeps && a.concave) || (flips && a.convex), keeps && a.log_convex,
          keeps && a.root_convex};
}

Shape sum_shape(const Shape& a, const Shape& b) {
  return {a.convex && b.convex, a.concave && b.concave, a.log_convex && b.log_convex,
          a.root_convex && b.root_convex};
}

Shape fixed_shape(const Interval& range) { return {true, true, range.low >= 0, range.low >= 0, true}; }

using Hessian = std::map<std::pair<NodeId, NodeId>, Interval>;

/// Whether every symmetric matrix within those entries is positive semidefinite, up to rounding.
bool is_semidefinite(const Hessian& entries, std::size_t size) {
  std::vector<double> diagonal(size);
  for (const auto& [place, entry] : entries) {
    if (place.first == place.second) diagonal[place.first] = entry.magnitude();
  }
  // In units that make the diagonal 1, so that a small curvature does not pass for rounding.
  const auto n = static_cast<Eigen::Index>(size);
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(n, n) * (1e-13 * static_cast<double>(size));
  for (const auto& [place, entry] : entries) {
    if (entry.magnitude() == 0) continue;
    const auto [j, l] = place;
    const double unit = std::sqrt(diagonal[j]) * std::sqrt(diagonal[l]);
    matrix(j, l) += entry.middle() / unit;
    matrix(j, j) -= entry.width() / 2 / unit;
  }
  return matrix.allFinite() && Eigen::LLT<Eigen::MatrixXd>(matrix).info() == Eigen::Success;
}

class Convexity {
 public:
  Convexity(const OwnCost& cost, const std::vector<Interval>& ranges)
      : cost_(cost), graph_(cost.graph), ranges_(ranges), shapes_(cost.size, Shape{true, true}) {
    for (auto id = static_cast<NodeId>(cost.size); id < cost.value_end; ++id) {
      const Node& node = graph_[id];
      const bool fixed =
          node.operation <= Operation::kConstant || (shapes_[node.a].fixed && shapes_[node.b].fixed);
      shapes_.push_back(fixed ? fixed_shape(ranges[id]) : shape_of(node));
    }
  }

  bool holds() const {
    const Term root = cost_.outputs[0];
    if (root.plain() || shapes_[root.node].convex) return true;
    if (cost_.size > kMaxHessianSize) return false;
    Hessian hessian;
    for (const auto& [id, weight] : terms_of(root.node)) {
      const Node& node = graph_[id];
      if (node.operation != Operation::kMultiply || !shapes_[node.a].affine() || !shapes_[node.b].affine()) {
        if (!scaled(shapes_[id], weight).convex) return false;
        continue;
      }
      const Terms right = terms_of(node.b);
      for (const auto& [j, first] : terms_of(node.a)) {
        for (const auto& [l, second] : right) {
          if (j >= cost_.size || l >= cost_.size) return false;
          for (const auto& place : {std::pair(j, l), std::pair(l, j)})
            add_to(hessian, place, weight * first * second);
        }
      }
    }
    return is_semidefinite(hessian, cost_.size);
  }

 private:
  using Terms = std::map<NodeId, Interval>;

  template <class Key>
  static void add_to(std::map<Key, Interval>& sums, const Key& key, const Interval& term) {
    const auto [at, added] = sums.try_emplace(key, term);
    if (!added) at->second = at->second + term;
  }

  Shape shape_of(const Node& node) const {
    using enum Operation;
    const Shape& a = shapes_[node.a];
    const Shape& b = shapes_[node.b];
    const Interval& of_a = ranges_[node.a];
    const Interval& of_b = ranges_[node.b];
    switch (node.operation) {
      case kShift:
        return sum_shape(a, fixed_shape(exactly(node.constant)));
      case kScale:
        return scaled(a, exactly(node.constant));
      case kMend:
        return a;
      case kAdd:
        return sum_shape(a, b);
      case kSubtract:
        return sum_shape(a, scaled(b, exactly(-1)));
      case kMultiply: {
        if (a.fixed || b.fixed) return a.fixed ? scaled(b, of_a) : scaled(a, of_b);
        const bool is_square =
            node.a == node.b && (a.affine() || (a.convex && of_a.low >= 0) || (a.concave && of_a.high <= 0));
        return {is_square, false, a.log_convex && b.log_convex, is_square};
      }
      case kMin:
        return {.concave = a.concave && b.concave};
      case kMax:
        return {.convex = a.convex && b.convex};
      case kDivide:
        if (b.fixed) return scaled(a, reciprocal(of_b));
        return a.fixed ? scaled({b.concave && of_b.low >= 0, b.convex && of_b.high <= 0}, of_a) : Shape();
      case kSqrt:
        return {a.root_convex, a.concave};
      case kLog:
        return {a.log_convex, a.concave};
      case kPower:
        return {b.fixed && ((of_b.low >= 1 && a.convex) || (of_b.high <= 0 && a.concave) ||
                            (of_b.low >= 0.5 && a.root_convex)),
                b.fixed && of_b.low >= 0 && of_b.high <= 1 && a.concave};
      case kExp:
        return {a.convex, false, a.convex};
      case kTanh:
        return {a.convex && of_a.high <= 0, a.concave && of_a.low >= 0};
      default:
        return {};
    }
  }

  /// The node as a weighted sum of coordinates and of nodes that are no sums, less what is fixed.
  Terms terms_of(NodeId root) const {
    using enum Operation;
    Terms waiting = {{root, exactly(1)}};
    Terms terms;
    while (!waiting.empty()) {
      const auto [id, weight] = *waiting.rbegin();
      waiting.erase(id);
      const Node& node = graph_[id];
      if (shapes_[id].fixed) continue;
      if (node.operation == kShift || node.operation == kMend || node.operation == kScale) {
        add_to(waiting, node.a, node.operation == kScale ? weight * exactly(node.constant) : weight);
      } else if (node.operation == kAdd || node.operation == kSubtract) {
        add_to(waiting, node.a, weight);
        add_to(waiting, node.b, node.operation == kAdd ? weight : -weight);
      } else if (node.operation == kMultiply && shapes_[node.a].fixed) {
        add_to(waiting, node.b, weight * ranges_[node.a]);
      } else if ((node.operation == kMultiply || node.operation == kDivide) && shapes_[node.b].fixed) {
        add_to(waiting, node.a,
               weight * (node.operation == kDivide ? reciprocal(ranges_[node.b]) : ranges_[node.b]));
      } else {
        terms.emplace(id, weight);
      }
    }
    return terms;
  }

  const OwnCost& cost_;
  const Graph& graph_;
  const std::vector<Interval>& ranges_;
  std::vector<Shape> shapes_;
};

}  // namespace

bool is_provably_convex(const OwnCost& cost, const std::vector<Interval>& ranges) {
  return Convexity(cost, ranges).holds();
}

}  // namespace nashlag::formula
