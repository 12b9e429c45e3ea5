// F is pseudo-monotone if F(y).(x - y) >= 0 implies F(x).(x - y) >= 0, and "plus" if the second product is
// then 0 only where F(x) = F(y).
#include "core/solver/theory.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/game/bulk_game.h"
#include "core/game/oracle.h"
#include "core/input/value.h"
#include "core/solver/flat_directions.h"
#include "core/solver/scaling.h"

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

  /// Empty if no sample refutes the class. There must be an equilibrium.
  std::string search(const std::vector<Equilibrium>& equilibria) {
    const std::span<const Slice> players = oracle_.space().players();
    in_rounds(7, [&](std::size_t round) {
      const Sample x = sample_at(oracle_.random_inner_point(random_));
      const Joint other = oracle_.random_inner_point(random_);
      compare(x, sample_at(other));
      compare(x, sample_at(with_part(x.point, other, players[round % players.size()])));
      compare_across_gradient(x, other);
      const Joint& equilibrium = equilibria[round % equilibria.size()].point;
      compare_with_equilibrium(equilibrium, x);
      compare_with_equilibrium(equilibrium, sample_at(between(equilibrium, other, 0.05)));
      // On the boundary, differences reach outside the sets, where the costs may be anything.
      if (oracle_.exact()) compare_with_equilibrium(equilibrium, sample_at(oracle_.random_point(random_)));
    });
    for (const Equilibrium& equilibrium :
         std::span(equilibria).first(std::min<std::size_t>(equilibria.size(), 2)))
      follow_flat_directions(equilibrium.point);
    for (std::size_t round = 0; round < rounds_for(oracle_) / 8 && oracle_.exact(); ++round) look_for_jump();
    return evidence_;
  }

  /// Empty if no sample has (F(a) - F(b)).(a - b) <= 0.
  std::string search_monotone() {
    in_rounds(2, [&](std::size_t round) {
      const Sample a = sample_at(oracle_.random_inner_point(random_));
      const Sample b =
          sample_at(between(a.point, oracle_.random_inner_point(random_), round % 2 == 0 ? 1 : 0.05));
      const Product at_start = product_of(a.derivatives, a.point, b.point);
      const Product at_end = product_of(b.derivatives, a.point, b.point);
      if (at_end.value < at_start.value - at_start.doubt - at_end.doubt)
        refute("monotonicity", a.point, b.point);
    });
    for (int round = 0; round < 3 && evidence_.empty(); ++round) {
      const Sample a = sample_at(between(oracle_.space().centre(), oracle_.random_inner_point(random_), 0.9));
      for (const Joint& direction : flat_directions(oracle_, a.point)) {
        const std::optional<Sample> b = along(a.point, direction);
        if (b && is_flat(a, *b, direction)) refute("strict monotonicity", a.point, b->point);
      }
    }
    return evidence_;
  }

 private:
  /// Where costs are dear, all but the first rounds use rough differences. One that seems to refute the class
  /// is repeated with care.
  void in_rounds(std::size_t samples_each, const std::function<void(std::size_t)>& test) {
    const bool spares = spares_costs(oracle_.game()) && !oracle_.exact();
    const std::size_t rounds =
        spares ? std::clamp<std::size_t>(5000 / samples_each / oracle_.space().dimension(), 16, 256)
               : rounds_for(oracle_);
    for (std::size_t round = 0; round < rounds && evidence_.empty(); ++round) {
      const Sequence before = random_;
      is_rough_ = spares && round >= 2;
      test(round);
      if (!std::exchange(is_rough_, false) || evidence_.empty()) continue;
      evidence_.clear();
      random_ = before;
      test(round);
    }
  }

  Sample sample_at(const Joint& point) {
    return {point, is_rough_ ? Derivatives{oracle_.rough_pseudo_gradient(point), Joint(point.size())}
                             : oracle_.derivatives(point)};
  }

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

  /// The furthest of a few points on that ray that lies in the sets.
  std::optional<Sample> along(const Joint& from, const Joint& direction) {
    for (double share = 0.25; share > 1e-3; share /= 4) {
      Joint to = from;
      for (std::size_t j = 0; j < to.size(); ++j) to[j] += share * direction[j];
      const Joint nearest = oracle_.project(to);
      if (std::ranges::all_of(oracle_.blocks(),
                              [&](const Block& block) { return block.gap(to, nearest) <= 1e-9 * block.size; }))
        return sample_at(nearest);
    }
    return std::nullopt;
  }

  /// Whether F.direction does not rise from `a` to `b`, beside how F changes in the coordinates that move.
  bool is_flat(const Sample& a, const Sample& b, const Joint& direction) {
    const Scaling scaling(oracle_, a.point, 1);
    double rise = 0;
    double scale = 0;
    double error = 0;
    for (std::size_t j = 0; j < direction.size(); ++j) {
      const double move = b.point[j] - a.point[j];
      rise += (b.derivatives.values[j] - a.derivatives.values[j]) * move;
      scale += scaling.stiffness()[j] * move * move / oracle_.sizes()[j];
      error += (a.derivatives.error[j] + b.derivatives.error[j]) * std::abs(move);
    }
    return rise <= (oracle_.exact() ? 1e-11 : 1e-8) * scale + std::min(error, 1e-6 * scale);
  }

  /// Random pairs never meet the directions in which F is only just monotone. The "plus" fails along one if F
  /// changes there, from a point where it stands at right angles to it.
  void follow_flat_directions(const Joint& equilibrium) {
    const Joint inner = between(equilibrium, oracle_.random_inner_point(random_), 1e-3);
    for (Joint direction : flat_directions(oracle_, inner)) {
      std::vector<Sample> origins = {sample_at(equilibrium)};
      if (std::optional<Sample> other = across(direction)) origins.push_back(std::move(*other));
      for (int side = 0; side < 2 && evidence_.empty(); ++side) {
        for (double& part : direction) part = -part;
        for (const Sample& a : origins) {
          const std::optional<Sample> b = along(a.point, direction);
          if (!b) continue;
          const Product at_start = product_of(a.derivatives, a.point, b->point);
          const Product at_end = product_of(b->derivatives, a.point, b->point);
          const bool level =
              std::abs(at_start.value) <= at_start.doubt + 1e-7 * (at_end.terms + change_between(a, *b));
          if (level && differs(a, *b) && is_flat(a, *b, direction)) refute("the \"plus\"", a.point, b->point);
        }
      }
    }
  }

  double change_between(const Sample& a, const Sample& b) const {
    double change = 0;
    for (std::size_t j = 0; j < a.point.size(); ++j)
      change += oracle_.sizes()[j] * std::abs(a.derivatives.values[j] - b.derivatives.values[j]);
    return change;
  }

  /// Whether F changes between them by more than its errors, and than a flat direction's own error explains.
  bool differs(const Sample& a, const Sample& b) {
    const Scaling scaling(oracle_, between(a.point, oracle_.space().centre(), 0.01), 1);
    const Joint& from = a.derivatives.values;
    const Joint& to = b.derivatives.values;
    for (std::size_t j = 0; j < from.size(); ++j) {
      const double doubt =
          1e-4 * scaling.stiffness()[j] + 100 * (a.derivatives.error[j] + b.derivatives.error[j]);
      if (std::abs(from[j] - to[j]) > doubt + 1e-9 * change_between(a, b) / oracle_.sizes()[j]) return true;
    }
    return false;
  }

  /// A point where F.direction is 0, if a few samples show both signs.
  std::optional<Sample> across(const Joint& direction) {
    const auto is_positive = [&](const Joint& x) {
      const Joint gradient = oracle_.pseudo_gradient(x);
      return std::inner_product(gradient.begin(), gradient.end(), direction.begin(), 0.0) > 0;
    };
    std::array<Joint, 2> ends;
    for (int tried = 0; tried < 12 && (ends[0].empty() || ends[1].empty()); ++tried) {
      const Joint x = oracle_.random_inner_point(random_);
      ends[is_positive(x) ? 1 : 0] = x;
    }
    if (ends[0].empty() || ends[1].empty()) return std::nullopt;
    for (int halving = 0; halving < 40; ++halving) {
      const Joint middle = between(ends[0], ends[1], 0.5);
      ends[is_positive(middle) ? 1 : 0] = middle;
    }
    return sample_at(ends[0]);
  }

  /// The theorems need a continuous F. It halves a segment towards the greater change, which a jump survives.
  void look_for_jump() {
    Sample a = sample_at(oracle_.random_inner_point(random_));
    Sample b = sample_at(oracle_.random_inner_point(random_));
    const double whole = change_between(a, b);
    double earlier = whole;
    for (int halving = 0; halving < 36 && evidence_.empty(); ++halving) {
      if (halving == 28) earlier = change_between(a, b);
      Sample middle = sample_at(between(a.point, b.point, 0.5));
      (change_between(a, middle) > change_between(middle, b) ? b : a) = std::move(middle);
    }
    if (evidence_.empty() && change_between(a, b) > std::max(earlier / 2, 1e-6 * whole) && differs(a, b))
      evidence_ = "a cost has a kink at " + preview_point(a.point);
  }

  GameOracle oracle_;
  Sequence random_;
  std::string evidence_;
  bool is_rough_ = false;
};

}  // namespace

TheoryFit fit_to_theory(const Game& game, const Solution& solution) {
  if (!game.meets_theory()) return {false};
  if (game.solver_capabilities().proven().theory_settled) return {};
  if (solution.on_kink) return {false, "an equilibrium lies on a kink"};
  // In the class, every stationary point is an equilibrium, there is one, and they form a convex set.
  if (solution.rejected_gain) return {false, "a stationary point is no equilibrium"};
  if (solution.equilibria.empty()) return {false, "no equilibrium was found"};
  if (solution.equilibria.size() > 1 && !solution.continuum) return {false, "it has separate equilibria"};
  std::string evidence = Refutation(game).search(solution.equilibria);
  return {evidence.empty(), std::move(evidence)};
}

TheoryFit fit_to_monotone(const Game& game, const Solution& solution) {
  if (solution.equilibria.size() > 1) return {false, "it has several equilibria"};
  std::string evidence = Refutation(game).search_monotone();
  return {evidence.empty(), std::move(evidence)};
}

}  // namespace nashlag
