#include "core/limits/variational.h"

#include <cmath>

#include "core/game/oracle.h"
#include "core/game/restricted_game.h"
#include "core/limits/limit_checks.h"
#include "core/limits/priced_game.h"
#include "core/solver/own_solution.h"

namespace nashlag {
namespace {

/// The search needs a bound on each price. It starts at this multiple of the price's scale.
constexpr double kFirstBound = 4;
/// A bound that is reached rises by this factor, at most that often.
constexpr double kBoundFactor = 32;
constexpr int kMostRaises = 5;

/// The problem as a plain game: the prices are a player's, and the fixed players are gone.
class PlainForm {
 public:
  PlainForm(const EquilibriumProblem& problem, const std::vector<double>& bounds)
      : problem_(problem), prices_(bounds.size()), game_(borrowed(problem.game)) {
    const std::size_t shift = prices_ > 0 ? 1 : 0;
    if (prices_ > 0) game_ = std::make_shared<PricedGame>(game_, problem.coupling->limits, bounds);
    for (std::size_t i = 0; i < game_->space().players().size(); ++i) {
      if (i < shift || !std::ranges::binary_search(problem.fixed.players, i - shift)) players_.push_back(i);
    }
    coordinates_ = coordinates_of(game_->space(), players_);
    joint_.resize(prices_);
    std::ranges::copy(problem.fixed.joint, std::back_inserter(joint_));
    joint_.resize(game_->space().dimension());
    if (!problem.fixed.players.empty())
      game_ = std::make_shared<RestrictedGame>(game_, players_, in_every_lane(joint_));
  }

  const Game& game() const { return *game_; }

  Joint to_plain(const Equilibrium& equilibrium) const {
    Joint point;
    for (const std::size_t c : coordinates_.places())
      point.push_back(c < prices_ ? equilibrium.prices[c] : equilibrium.point[c - prices_]);
    return point;
  }

  Equilibrium from_plain(Equilibrium equilibrium) const {
    Joint whole = joint_;
    for (std::size_t c = 0; c < coordinates_.size(); ++c) whole[coordinates_[c]] = equilibrium.point[c];
    const auto actions = whole.begin() + static_cast<std::ptrdiff_t>(prices_);
    equilibrium.prices.assign(whole.begin(), actions);
    equilibrium.point.assign(actions, whole.end());
    return equilibrium;
  }

  Solution to_plain(Solution solution) const {
    for (Equilibrium& equilibrium : solution.equilibria) equilibrium.point = to_plain(equilibrium);
    if (prices_ > 0) solution.stakes.insert(solution.stakes.begin(), 0);
    std::vector<double> stakes;
    for (const std::size_t i : players_) stakes.push_back(solution.stakes[i]);
    solution.stakes = std::move(stakes);
    return solution;
  }

  Solution from_plain(Solution solution) const {
    for (Equilibrium& equilibrium : solution.equilibria) equilibrium = from_plain(std::move(equilibrium));
    std::vector<double> stakes(problem_.game.space().players().size() + (prices_ > 0 ? 1 : 0));
    for (std::size_t i = 0; i < players_.size(); ++i) stakes[players_[i]] = solution.stakes[i];
    solution.stakes.assign(stakes.begin() + (prices_ > 0 ? 1 : 0), stakes.end());
    return solution;
  }

 private:
  const EquilibriumProblem& problem_;
  std::size_t prices_;
  std::shared_ptr<const Game> game_;
  std::vector<std::size_t> players_;
  Selection coordinates_ = Selection({});
  Joint joint_;
};

/// Limits that say the same can split a price in many ways, which is still one equilibrium.
void merge_equal_actions(const Game& game, Solution& solution) {
  const GameOracle oracle(game);
  std::vector<Equilibrium> distinct;
  for (Equilibrium& equilibrium : solution.equilibria) {
    const auto is_same = [&](const Equilibrium& other) {
      return std::ranges::all_of(oracle.blocks(), [&](const Block& block) {
        return block.gap(other.point, equilibrium.point) <= 1e-7 * block.size;
      });
    };
    if (std::ranges::none_of(distinct, is_same)) distinct.push_back(std::move(equilibrium));
  }
  solution.equilibria = std::move(distinct);
  solution.continuum = solution.continuum && !solution.has_one();
}

Solution no_equilibrium(const Game& game, const std::string& why) {
  return {.equilibria = {},
          .why_none = "it has no equilibrium under its limits. " + why,
          .stakes = std::vector<double>(game.space().players().size())};
}

/// Raises the bound on the price of each limit that is still exceeded. Returns one of those. A limit that can
/// only just be met may have any price above some least one, and so a price at its bound too.
std::optional<std::size_t> raise_bounds(const Coupling& coupling, const Solution& solution,
                                        std::vector<double>& bounds) {
  const std::vector<double> before = bounds;
  std::optional<std::size_t> raised;
  LaneVector values(bounds.size());
  for (const Equilibrium& equilibrium : solution.equilibria) {
    coupling.limits.values(in_every_lane(equilibrium.point), 1, values);
    for (std::size_t j = 0; j < bounds.size(); ++j) {
      if (equilibrium.prices[j] < 0.999 * before[j] || values[j][0] <= 1e-13 * coupling.scales.value[j])
        continue;
      bounds[j] = kBoundFactor * before[j];
      raised = j;
    }
  }
  return raised;
}

std::vector<double> first_bounds(const Coupling* coupling, std::span<const Equilibrium> known) {
  std::vector<double> bounds;
  for (std::size_t j = 0; coupling != nullptr && j < coupling->limits.size(); ++j) {
    double& bound = bounds.emplace_back(kFirstBound * coupling->scales.price[j]);
    for (const Equilibrium& equilibrium : known) bound = std::max(bound, kFirstBound * equilibrium.prices[j]);
  }
  return bounds;
}

}  // namespace

Solution solve_as_listed(const EquilibriumProblem& problem, const Solution* last,
                         const std::function<void()>& stop_check) {
  const Coupling* const coupling = problem.coupling;
  if (coupling != nullptr && (last == nullptr || last->equilibria.empty())) {
    const std::string why = why_infeasible(problem.game, coupling->limits, coupling->scales, problem.fixed);
    if (!why.empty()) return no_equilibrium(problem.game, why);
  }
  if (coupling == nullptr) {
    if (std::optional<Solution> own = own_solution_of(problem.game, problem.fixed, stop_check)) return *own;
  }
  std::vector<double> bounds =
      first_bounds(coupling, last != nullptr ? last->equilibria : std::span<const Equilibrium>());
  std::optional<std::size_t> raised;
  for (int raises = 0; raises <= kMostRaises; ++raises) {
    const PlainForm plain(problem, bounds);
    Solution solution = plain.from_plain(last != nullptr ? follow_solution(plain.game(), plain.to_plain(*last))
                                                         : solve_game(plain.game(), stop_check));
    if (coupling == nullptr) return solution;
    raised = raise_bounds(*coupling, solution, bounds);
    if (raised) continue;
    if (solution.equilibria.size() > 1) merge_equal_actions(problem.game, solution);
    return solution;
  }
  return no_equilibrium(problem.game,
                        coupling->limits.name(raised.value_or(0)) +
                            ": no price is high enough to enforce it, so it leaves the players no room");
}

std::unique_ptr<Game> with_better_strategies(const EquilibriumProblem& problem, const Solution& solution,
                                             double tolerance) {
  if (solution.equilibria.empty()) return nullptr;
  const Equilibrium& first = solution.equilibria[0];
  Standpoint there{first.point, {}, problem.fixed.players, tolerance};
  if (problem.coupling != nullptr)
    there.charges = problem.coupling->limits.charge_gradient(first.point, first.prices);
  return problem.game.solver_capabilities().with_better_strategies(there);
}

Solution solve(const EquilibriumProblem& problem, const Solution* last,
               const std::function<void()>& stop_check) {
  Solution solution = solve_as_listed(problem, last, stop_check);
  if (!with_better_strategies(problem, solution, kLargestListedGap)) return solution;
  return {.equilibria = {},
          .why_none = R"(its equilibrium needs a path that is not on its player's list; raise "paths")",
          .convex = solution.convex,
          .stakes = std::move(solution.stakes)};
}

std::optional<Equilibrium> unlisted_equilibrium_of(const EquilibriumProblem& problem, const Solution& solution,
                                                   const Equilibrium& start,
                                                   std::span<const Equilibrium> certified) {
  std::vector<Equilibrium> known = solution.equilibria;
  known.push_back(start);
  std::vector<double> bounds = first_bounds(problem.coupling, known);
  const PlainForm plain(problem, bounds);
  std::vector<Joint> trusted;
  for (const Equilibrium& equilibrium : certified) trusted.push_back(plain.to_plain(equilibrium));
  const std::optional<Equilibrium> found =
      unlisted_equilibrium_from(plain.game(), plain.to_plain(solution), plain.to_plain(start), trusted);
  if (!found) return std::nullopt;
  const Solution alone{{plain.from_plain(*found)}};
  // A price at its bound may leave a limit exceeded.
  if (problem.coupling != nullptr && raise_bounds(*problem.coupling, alone, bounds)) return std::nullopt;
  return alone.equilibria[0];
}

}  // namespace nashlag
