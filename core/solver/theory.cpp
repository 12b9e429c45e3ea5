// F is pseudo-monotone if F(y).(x - y) >= 0 implies F(x).(x - y) >= 0, and "plus" if the second product is
// then 0 only where F(x) = F(y).
#include "core/solver/theory.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/game/capabilities.h"
#include "core/game/oracle.h"
#include "core/input/value.h"

namespace nashlag {
namespace {

struct Sample {
  Joint point;
  Derivatives derivatives;
};

/// F.(to - from), at either end.
struct Product {
  double value = 0;
  double terms = 0;  ///< The sum of its terms' magnitudes.
  double doubt = 0;  ///< What rounding and differences could add.
};

Product product_of(const Derivatives& derivatives, const Joint& from, const Joint& to) {
  Product product;
  for (std::size_t j = 0; j < from.size(); ++j) {
    const double move = to[j] - from[j];
    product.value += derivatives.values[j] * move;
    product.terms += std::abs(derivatives.values[j] * move);
    product.doubt += 1e-9 * std::abs(derivatives.values[j] * move) + 10 * derivatives.error[j] * std::abs(move);
  }
  return product;
}

std::size_t rounds_for(const GameOracle& oracle) {
  return std::clamp<std::size_t>(4000 / oracle.space().dimension(), 16, 256);
}

class Refutation {
 public:
  explicit Refutation(const Game& game) : oracle_(game), random_(4, Purpose::kSearch) {}

  /// Empty if no sample refutes the class.
  std::string search(const std::vector<Equilibrium>& equilibria) {
    const std::size_t rounds = rounds_for(oracle_);
    const std::span<const Slice> players = oracle_.space().players();
    for (std::size_t round = 0; round < rounds && evidence_.empty(); ++round) {
      const Sample x = sample_at(oracle_.random_inner_point(random_));
      const Joint other = oracle_.random_inner_point(random_);
      compare(x, sample_at(other));
      compare(x, sample_at(with_part(x.point, other, players[round % players.size()])));
      compare_across_gradient(x, other);
      if (equilibria.empty()) continue;
      const Joint& equilibrium = equilibria[round % equilibria.size()].point;
      compare_with_equilibrium(equilibrium, x);
      compare_with_equilibrium(equilibrium, sample_at(between(equilibrium, other, 0.05)));
      // On the boundary, differences reach outside the sets, where the costs may be anything.
      if (oracle_.exact()) compare_with_equilibrium(equilibrium, sample_at(oracle_.random_point(random_)));
    }
    return evidence_;
  }

  /// Empty if no sample has (F(a) - F(b)).(a - b) < 0.
  std::string search_monotone() {
    for (std::size_t round = 0; round < rounds_for(oracle_) && evidence_.empty(); ++round) {
      const Sample a = sample_at(oracle_.random_inner_point(random_));
      const Sample b =
          sample_at(between(a.point, oracle_.random_inner_point(random_), round % 2 == 0 ? 1 : 0.05));
      const Product at_start = product_of(a.derivatives, a.point, b.point);
      const Product at_end = product_of(b.derivatives, a.point, b.point);
      if (at_end.value < at_start.value - at_start.doubt - at_end.doubt)
        refute("monotonicity", a.point, b.point);
    }
    return evidence_;
  }

 private:
  Sample sample_at(const Joint& point) { return {point, oracle_.derivatives(point)}; }

  void refute(const char* property, const Joint& a, const Joint& b) {
    if (evidence_.empty())
      evidence_ = fmt::format("{} fails between {} and {}", property, preview_point(a), preview_point(b));
  }

  void compare(const Sample& a, const Sample& b) {
    const Product at_start = product_of(a.derivatives, a.point, b.point);
    const Product at_end = product_of(b.derivatives, a.point, b.point);
    if (at_start.value > at_start.doubt && at_end.value < -at_end.doubt)
      refute("pseudo-monotonicity", a.point, b.point);
  }

  /// Only along a line at right angles to F do two near points put the definition to the test.
  void compare_across_gradient(const Sample& x, const Joint& other) {
    const Joint third = oracle_.random_inner_point(random_);
    const double along_other = product_of(x.derivatives, x.point, other).value;
    const double along_third = product_of(x.derivatives, x.point, third).value;
    const double share = 0.02 / (std::abs(along_other) + std::abs(along_third));
    if (!std::isfinite(share)) return;
    Joint ahead = x.point;
    for (std::size_t j = 0; j < ahead.size(); ++j)
      ahead[j] += share * (along_third * (other[j] - x.point[j]) - along_other * (third[j] - x.point[j]));
    compare(sample_at(oracle_.project(ahead)), sample_at(oracle_.project(between(ahead, x.point, 2))));
  }

  /// The premise holds at an equilibrium for every x. Its own small error may tilt the product a little.
  void compare_with_equilibrium(const Joint& equilibrium, const Sample& x) {
    const Product product = product_of(x.derivatives, equilibrium, x.point);
    double tilt = 0;
    for (std::size_t j = 0; j < equilibrium.size(); ++j)
      tilt += 1e-7 * std::abs(x.derivatives.values[j] * equilibrium[j]);
    if (product.value < -product.doubt - tilt) refute("pseudo-monotonicity", equilibrium, x.point);
    if (std::abs(product.value) > product.doubt || !(product.terms > 1e3 * (product.doubt + tilt))) return;
    const double terms_there = product_of(oracle_.derivatives(equilibrium), equilibrium, x.point).terms;
    if (std::abs(terms_there - product.terms) > 0.01 * product.terms)
      refute("the \"plus\"", equilibrium, x.point);
  }

  GameOracle oracle_;
  Sequence random_;
  std::string evidence_;
};

}  // namespace

TheoryFit fit_to_theory(const Game& game, const Solution& solution) {
  if (!game.meets_theory()) return {false};
  if (game.solver_capabilities().proven().theory_settled) return {};
  if (solution.on_kink) return {false, "its equilibrium lies on a kink"};
  // In the class, every stationary point is an equilibrium, there is one, and they form a convex set.
  if (solution.rejected_gain) return {false, "a stationary point is no equilibrium"};
  if (solution.equilibria.size() > 1 && !solution.continuum) return {false, "it has separate equilibria"};
  std::string evidence = Refutation(game).search(solution.equilibria);
  return {evidence.empty(), std::move(evidence)};
}

TheoryFit fit_to_monotone(const Game& game) {
  std::string evidence = Refutation(game).search_monotone();
  return {evidence.empty(), std::move(evidence)};
}

}  // namespace nashlag
