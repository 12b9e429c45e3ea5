#include <fmt/format.h>

#include <numeric>

#include "core/formula/checks.h"
#include "core/formula/derivatives.h"
#include "core/formula/extended.h"

namespace nashlag::formula {
namespace {

/// In numbers computed, for all descents together.
constexpr std::size_t kDescentWork = 20'000'000;

/// The operand that a partial node needs away from 0.
NodeId guard_of(const Node& node) { return node.operation == Operation::kDivide ? node.b : node.a; }

std::string fault_of(const Node& node, const std::vector<double>& values) {
  const double operand = values[node.a] + 0.0;
  switch (node.operation) {
    case Operation::kDivide:
      return values[node.b] == 0 ? "it divides by 0" : "it overflows";
    case Operation::kLog:
      return fmt::format("it takes the log of {:.6g}", operand);
    case Operation::kSqrt:
      return fmt::format("it takes the square root of {:.6g}", operand);
    case Operation::kPower:
      return fmt::format("it raises {:.6g} to the power {:.6g}", operand, values[node.b]);
    default:
      return "it overflows";
  }
}

/// Samples the sets, and then follows divisors and the arguments of logarithms and roots towards 0.
class FaultSearch {
 public:
  FaultSearch(const Model& model, const Origins& origins, GameOracle& oracle)
      : graph_(model.graph),
        origins_(origins),
        oracle_(oracle),
        roots_(model.costs),
        owners_(graph_.size(), kNobody) {
    roots_.push_back(model.potential.value_or(Term{}));
    for (std::size_t i = roots_.size(); i-- > 0;) {
      if (!roots_[i].plain()) owners_[roots_[i].node] = i;
    }
    for (auto id = static_cast<NodeId>(graph_.size()); id-- > graph_.inputs();) {
      const Node& node = graph_[id];
      for (const NodeId operand : {node.a, node.b}) owners_[operand] = std::min(owners_[operand], owners_[id]);
      if (owners_[id] != kNobody && is_partial(node.operation) && node.operation != Operation::kExp &&
          graph_[guard_of(node)].operation != Operation::kConstant)
        guards_.push_back({id});
    }
  }

  bool run() {
    const Joint& centre = oracle_.space().centre();
    at_centre_ = finite_values_at(centre);
    sample(centre);
    for (const double side : {-1e3, 1e3}) {
      Joint corner = centre;
      for (std::size_t j = 0; j < corner.size(); ++j) corner[j] += side * oracle_.sizes()[j];
      sample(oracle_.project(corner));
    }
    sample(oracle_.project(Joint(centre.size())));
    Sequence random(6, Purpose::kSearch);
    while (samples_.size() < sample_count(graph_))
      sample(samples_.size() % 2 == 0 ? oracle_.random_point(random) : oracle_.random_inner_point(random));
    std::stable_sort(guards_.begin(), guards_.end(),
                     [](const Guard& a, const Guard& b) { return a.share < b.share; });
    Graph extended = graph_;
    try {
      for (std::size_t g = 0; g < guards_.size() && work_ < kDescentWork; ++g) descend(guards_[g], extended);
    } catch (const TooLarge&) {
      // A game at the limit has no room for the derivatives, and must do with the samples.
    }
    return leaves_range_;
  }

 private:
  static constexpr std::size_t kNobody = ~std::size_t{0};

  struct Guard {
    NodeId node;
    double share = HUGE_VAL;  ///< Its least value over that at the centre.
    std::size_t sample = 0;   ///< Where.
  };

  [[noreturn]] void reject(NodeId id, const Joint& x, const std::string& fault) const {
    const std::size_t player = owners_[id];
    const bool is_cost = player < origins_.costs.size();
    Place place = is_cost ? origins_.costs[player] : origins_.potential;
    for (const auto& [node, written] : origins_.partial_nodes) place = node == id ? written : place;
    place.reject(
        fmt::format("{} is not finite at {}: {}. It must be finite on the whole set, bounds included: move a "
                    "bound, or add a small number",
                    is_cost ? fmt::format("the cost of player {}", player) : "the potential",
                    describe_point(oracle_.space(), player, x), fault));
  }

  /// A value that is out of range comes back as the largest or least double.
  std::vector<double> finite_values_at(const Joint& x) {
    std::vector<double> plain = graph_.values_at(x);
    const auto first_fault = [&](const std::vector<double>& values) {
      NodeId id = 0;
      while (id < values.size() && (std::isfinite(values[id]) || owners_[id] == kNobody)) ++id;
      return id;
    };
    if (first_fault(plain) == plain.size()) return plain;
    const std::vector<Extended> extended = extended_values_at(graph_, x);
    std::vector<double> values = saturated(extended);
    if (const NodeId id = first_fault(values); id < values.size()) reject(id, x, fault_of(graph_[id], values));
    for (const Term& root : roots_) {
      if (root.plain() || std::isfinite(extended[root.node].as_double())) continue;
      for (const NodeId id : graph_.dependents({&root, 1}, 0, graph_.inputs())) {
        if (!std::isfinite(plain[id])) reject(id, x, "it overflows");
      }
    }
    leaves_range_ = true;
    return values;
  }

  /// The guarded operand, with the sign that makes it positive at the centre.
  double height_of(const Guard& guard, const std::vector<double>& values) const {
    const NodeId operand = guard_of(graph_[guard.node]);
    return at_centre_[operand] < 0 ? -values[operand] : values[operand];
  }

  /// The sets are convex, so a divisor that changes its sign is 0 on the way.
  void require_same_sign(const Guard& guard, Joint beyond, const std::vector<double>& values) {
    if (graph_[guard.node].operation != Operation::kDivide || height_of(guard, values) > 0) return;
    Joint before = oracle_.space().centre();
    for (int halving = 0; halving < 64; ++halving) {
      Joint middle = between(before, beyond, 0.5);
      (height_of(guard, finite_values_at(middle)) > 0 ? before : beyond) = std::move(middle);
    }
    reject(guard.node, before, "it divides by 0");
  }

  void sample(const Joint& x) {
    const std::vector<double> values = finite_values_at(x);
    for (Guard& guard : guards_) {
      require_same_sign(guard, x, values);
      const double height = height_of(guard, values);
      const double share = height / height_of(guard, at_centre_);
      if (height > 0 && share < guard.share) guard = {guard.node, share, samples_.size()};
    }
    samples_.push_back(x);
  }

  /// Newton steps towards 0, of several lengths: twice is right for a square, and the longest reach corners.
  void descend(const Guard& guard, Graph& extended) {
    const Term operand = {0, guard_of(graph_[guard.node])};
    const std::vector<Term> derivatives = derivatives_of(extended, operand, 0, oracle_.sizes().size());
    const NodeList for_value = extended.dependents({&operand, 1}, 0, oracle_.sizes().size());
    const NodeList for_slopes = extended.dependents(derivatives, 0, oracle_.sizes().size());
    std::vector<double> values = extended.values_at_centre();
    const auto height_at = [&](const Joint& x) {
      work_ += for_value.size() + 4 * x.size();
      extended.evaluate(for_value, x, values);
      return height_of(guard, values);
    };
    work_ += values.size();
    Joint x = samples_[guard.sample];
    for (int round = 0; round < 30 && work_ < kDescentWork; ++round) {
      const double before = height_at(x);
      extended.evaluate(for_slopes, x, values);
      Joint move(x.size());
      for (std::size_t j = 0; j < x.size(); ++j)
        move[j] = value_of(derivatives[j], values) * oracle_.sizes()[j];
      const double unit =
          values[operand.node] / std::inner_product(move.begin(), move.end(), move.begin(), 0.0);
      if (!std::isfinite(unit)) return;
      std::pair<double, Joint> best = {before, x};
      for (const double length : {1.0, 2.0, 4.0, 0.25, 1.0 / 64, 64.0, 1e6}) {
        Joint next = x;
        for (std::size_t j = 0; j < x.size(); ++j) next[j] -= length * unit * move[j] * oracle_.sizes()[j];
        next = oracle_.project(next);
        if (all_finite(next) && !(height_at(next) >= best.first)) best = {height_at(next), std::move(next)};
      }
      x = std::move(best.second);
      if (!(best.first > 0)) {
        work_ += graph_.size();
        return require_same_sign(guard, x, finite_values_at(x));
      }
      if (best.first > 0.99 * before) return;
    }
  }

  const Graph& graph_;
  const Origins& origins_;
  GameOracle& oracle_;
  std::vector<Term> roots_;
  std::vector<double> at_centre_;
  bool leaves_range_ = false;
  std::vector<std::size_t> owners_;  ///< By node: the first player who pays it. The potential is one more.
  std::vector<Guard> guards_;
  std::vector<Joint> samples_;
  std::size_t work_ = 0;
};

}  // namespace

std::string describe_point(const Space& space, std::size_t player, std::span<const double> x) {
  std::string joint = "x = " + preview_point(x);
  if (player >= space.players().size() || !joint.ends_with("...)")) return joint;
  const Slice& i = space.players()[player];
  return fmt::format("{}, with x[{}] = {}", joint, player, preview_point(x.subspan(i.first, i.size())));
}

bool require_finite(const Model& model, const Origins& origins, GameOracle& oracle) {
  return FaultSearch(model, origins, oracle).run();
}

}  // namespace nashlag::formula
