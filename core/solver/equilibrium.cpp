#include "core/solver/equilibrium.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "core/game/axis_costs.h"
#include "core/game/capabilities.h"
#include "core/game/pseudo_gradient.h"
#include "core/input/value.h"
#include "core/math/lane_access.h"
#include "core/solver/best_response.h"
#include "core/solver/stationary.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxEquilibria = 64;
constexpr std::size_t kMaxOfContinuum = 16;
constexpr std::size_t kMaxStarts = 256;
/// Beyond this, Newton steps from every start would take longer than all the rest.
constexpr std::size_t kMaxNewtonStartDimension = 32;

/// Searches from one start after another, until several in a row bring nothing new.
class EquilibriumSearch {
 public:
  EquilibriumSearch(const Game& game, const std::function<void()>& stop_check)
      : oracle_(game, stop_check), standard_(standard_for(oracle_)) {}

  Solution solve() {
    // Descent to a kink gives up only slowly, so in a large game the kinks come first.
    if (oracle_.space().dimension() > kMaxNewtonStartDimension) search_kinks(1);
    if (!on_kink_) {
      consider(descend_from(oracle_, oracle_.space().centre(), 8), 0);
      if (!oracle_.game().solver_capabilities().proven().one_equilibrium || count_ == 0) search_further();
    }
    if (count_ == 0) search_kinks(4);
    std::stable_sort(found_.begin(), found_.end(),
                     [](const Found& a, const Found& b) { return a.descents > b.descents; });
    Solution solution{.equilibria = {}, .continuum = continuum_, .on_kink = on_kink_};
    const Found* rejected = nullptr;
    for (const Found& found : found_) {
      if (!found.deviation.real) {
        solution.equilibria.push_back(equilibrium_of(found));
      } else if (rejected == nullptr || found.deviation.gain < rejected->deviation.gain) {
        rejected = &found;
        solution.rejected_gain = found.deviation.gain;
      }
    }
    if (solution.equilibria.empty())
      solution.why_none = "no equilibrium could be certified: " + reason(rejected);
    return solution;
  }

 private:
  struct Found {
    Candidate candidate;
    Deviation deviation;
    std::size_t descents;
  };

  void search_further() {
    const std::size_t dimension = oracle_.space().dimension();
    const std::size_t enough = std::clamp<std::size_t>(400 / dimension, 3, 24);
    // Once a large game has one, slow descents to the same point would take most of the time.
    const std::size_t brief = std::clamp<std::size_t>(80'000'000 / (dimension * dimension), 16, kMaxStages);
    // Players who gain by doing alike meet at the ends, which independent draws would miss.
    for (const double side : {-1.0, 1.0}) starts_.push_back(end_of_diagonal(side));
    Sequence random(3, Purpose::kSearch);
    for (std::size_t tried = 0, fruitless = 0; tried < kMaxStarts && fruitless < enough && !full(); ++tried) {
      if (starts_.empty()) starts_.push_back(random_start(random, tried));
      const Joint start = std::move(starts_.front());
      starts_.pop_front();
      const std::size_t before = count_;
      consider(descend_from(oracle_, start, 3, count_ > 0 ? brief : kMaxStages), 1);
      if (dimension <= kMaxNewtonStartDimension && !full()) consider(newton_from(oracle_, start), 0);
      fruitless = count_ > before ? 0 : fruitless + 1;
    }
  }

  void search_kinks(int starts) {
    const std::unique_ptr<Game> mixed = oracle_.game().solver_capabilities().without_kinks();
    if (!mixed) return;
    GameOracle oracle(*mixed, oracle_.stop_check());
    Sequence random(8, Purpose::kSearch);
    for (int tried = 0; tried < starts && count_ == 0; ++tried) {
      Candidate candidate =
          descend_from(oracle, tried == 0 ? mixed->space().centre() : oracle.random_inner_point(random), 8);
      const std::size_t dimension = oracle_.space().dimension();
      const bool mixes = std::ranges::any_of(std::span(candidate.point).subspan(dimension),
                                             [](double mix) { return mix > 0 && mix < 1; });
      candidate.point.resize(dimension);
      consider(std::move(candidate), 0);
      on_kink_ = mixes && count_ > 0;
    }
  }

  bool full() const { return count_ >= (continuum_ ? kMaxOfContinuum : kMaxEquilibria); }

  Joint end_of_diagonal(double side) {
    Joint target = oracle_.space().centre();
    for (const Block& block : oracle_.blocks()) {
      for (std::size_t j = block.first; j < block.last; ++j) target[j] += side * block.size;
    }
    return between(oracle_.space().centre(), oracle_.project(target), 0.999);
  }

  /// Every third is near 0, where the equilibria lie if the bounds are far wider than the actions.
  Joint random_start(Sequence& random, std::size_t number) {
    Joint start = oracle_.random_inner_point(random);
    if (number % 3 != 0) return start;
    return between(oracle_.project(Joint(start.size())), start,
                   std::ldexp(1, -1 - static_cast<int>(random.below(20))));
  }

  bool stationary(const Joint& x) {
    return standard_scaling(oracle_, x).scaled_residual() <= standard_.residual;
  }

  /// Differences may be finite around a point where a cost is not, as at 0 / 0.
  bool has_costs(const Joint& x) const {
    const Game& game = oracle_.game();
    return game.solver_capabilities().proven().convex_costs || all_finite(costs_or_nan(game, x));
  }

  bool within(const Joint& a, const Joint& b, double share, double floor) const {
    return std::all_of(oracle_.blocks().begin(), oracle_.blocks().end(), [&](const Block& block) {
      return block.gap(a, b) <= share * length_of(block, a, floor);
    });
  }

  /// Around a flat minimum, a small patch of points is stationary.
  bool same(const Joint& a, const Joint& b) {
    return within(a, b, 1e-6, standard_.floor) || (within(a, b, 1e-3, 1) && stationary(between(a, b, 0.4)));
  }

  void consider(Candidate candidate, std::size_t descents) {
    if (!(candidate.scaled_residual <= standard_.residual)) {
      least_residual_ = std::min(least_residual_, candidate.scaled_residual);
      return;
    }
    snap_to_zero(candidate);
    for (Found& found : found_) {
      if (!same(found.candidate.point, candidate.point)) continue;
      found.descents += descents;
      return;
    }
    if (!has_costs(candidate.point)) return;
    Deviation deviation = best_deviation(oracle_, candidate.point);
    if (deviation.real) {
      starts_.push_back(deviation.point);
    } else {
      ++count_;
      continuum_ = continuum_ || std::any_of(found_.begin(), found_.end(), [&](const Found& other) {
                     return !other.deviation.real && joined(other.candidate.point, candidate.point);
                   });
    }
    found_.push_back({std::move(candidate), std::move(deviation), descents});
  }

  /// Whether another equilibrium lies right beside `a`, on the way to `b`. They may lie on a curve.
  bool joined(const Joint& a, const Joint& b) {
    Candidate beside{between(a, b, 0.01)};
    if (stationary(beside.point)) return true;
    if (a.size() <= kMaxNewtonStartDimension) beside = newton_from(oracle_, beside.point);
    return beside.scaled_residual <= standard_.residual && !same(a, beside.point) &&
           within(a, beside.point, 0.03, 1);
  }

  /// Distances are relative, so an equilibrium at 0 must not be left at 1e-17.
  void snap_to_zero(Candidate& candidate) {
    const Joint zero(candidate.point.size());
    if (!within(zero, candidate.point, 1e-6, 1) || oracle_.project(zero) != zero) return;
    const double residual = standard_scaling(oracle_, zero).scaled_residual();
    if (residual <= standard_.residual) candidate = {zero, residual};
    // On a kink at 0 no scaling can tell.
    if (within(zero, candidate.point, stationary(candidate.point) ? 1e-16 : 1e-12, 1)) candidate.point = zero;
  }

  Equilibrium equilibrium_of(const Found& found) const {
    const LaneVector point = in_every_lane(found.candidate.point);
    Lanes potential = 0;
    const bool has_potential = oracle_.game().potentials(point, 1, potential);
    return {found.candidate.point, natural_residuals(oracle_.game(), point, 1)[0],
            found.candidate.scaled_residual, found.deviation.gain,
            has_potential ? std::optional(potential[0]) : std::nullopt};
  }

  std::string reason(const Found* rejected) const {
    if (rejected != nullptr) {
      const Deviation& move = rejected->deviation;
      const Slice& player = oracle_.space().players()[move.player];
      return fmt::format("{} is stationary, but player {} saves {:.6g} by playing {}",
                         preview_point(rejected->candidate.point), move.player, move.gain,
                         preview_point(std::span(move.point).subspan(player.first, player.size())));
    }
    if (std::isinf(least_residual_)) return "the costs or their slopes are not finite where the search leads";
    return fmt::format(
        "no stationary point was found; the scaled residual stays at {:.3g}, above {}. The costs may have "
        "kinks{}",
        least_residual_, standard_.residual,
        oracle_.exact() ? ", or the game may be far from monotone"
                        : ", or lose too many digits for differences, so that the game needs a `gradient`");
  }

  GameOracle oracle_;
  Standard standard_;
  std::vector<Found> found_;
  std::size_t count_ = 0;  ///< Of those found that are equilibria.
  std::deque<Joint> starts_;
  bool continuum_ = false;
  bool on_kink_ = false;
  double least_residual_ = std::numeric_limits<double>::infinity();
};

}  // namespace

Solution solve_game(const Game& game, const std::function<void()>& stop_check) {
  return EquilibriumSearch(game, stop_check).solve();
}

}  // namespace nashlag
