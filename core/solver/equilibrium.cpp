// Where the search for equilibria starts from.
#include "core/solver/equilibrium.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <set>

#include "core/game/bulk_game.h"
#include "core/solver/candidates.h"
#include "core/solver/contrary_starts.h"
#include "core/solver/response_dynamics.h"
#include "core/solver/secant_descent.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxStarts = 256;
/// Beyond this, learning F's Jacobian takes about as many steps as descent does.
constexpr std::size_t kMaxSecantDimension = 100;
/// Each turn of best responses costs a formula game a pass over all its costs.
constexpr std::size_t kMaxPlayersInDynamics = 200;

/// In the game `without_kinks`, whose first `dimension` coordinates are those of the game itself.
void descend_with_mixed_kinks(GameOracle& mixed, const Joint& start, std::size_t dimension, Candidates& found) {
  Candidate candidate = descend_from(mixed, start, 8);
  const bool mixes = std::ranges::any_of(std::span(candidate.point).subspan(dimension),
                                         [](double mix) { return mix > 0 && mix < 1; });
  candidate.point.resize(dimension);
  found.consider_with_mixed_slopes(std::move(candidate), mixes);
}

struct OutOfSteps {};

/// Each kind of start is tried until several in a row bring nothing new.
class EquilibriumSearch {
 public:
  EquilibriumSearch(const Game& game, const std::function<void()>& stop_check)
      : oracle_(game, stop_check),
        found_(oracle_),
        is_small_(game.space().dimension() <= kMaxNewtonStartDimension) {}

  Solution solve() {
    try {
      search();
    } catch (const OutOfSteps&) {
      Solution solution = found_.solution();
      if (solution.equilibria.empty())
        solution.why_none = "no equilibrium could be certified: the search reached its limit of work";
      return solution;
    }
    return found_.solution();
  }

 private:
  /// True if it finds an equilibrium, and no sign of another.
  bool search_briefly() {
    std::optional<Candidate> first = secant_descent_from(oracle_, oracle_.space().centre());
    if (first) consider(std::move(*first), 0);
    if (found_.count() == 0 || found_.has_valleys()) return false;
    if (oracle_.game().solver_capabilities().proven().one_equilibrium) return true;
    std::vector<Joint> starts = {end_of_diagonal(-1, 0.999), end_of_diagonal(1, 0.999)};
    Sequence random(15, Purpose::kSearch);
    for (std::size_t s = 0; s < std::clamp<std::size_t>(120 / oracle_.space().dimension(), 5, 24); ++s)
      starts.push_back(s % 2 == 0 ? random_start(random, s)
                                  : between(oracle_.space().centre(), oracle_.random_point(random), 0.999));
    const auto is_known = [&](const Joint& x) { return found_.is_near_one(x); };
    const auto leads_there = [&](const Joint& start) {
      return secant_descent_reaches(oracle_, start, is_known);
    };
    if (!std::ranges::all_of(starts, leads_there)) return false;
    if (is_small_) search_vertices(24);
    search_contrary_starts();
    return found_.count() == 1 && starts_.empty();
  }

  void search() {
    if (spares_costs(oracle_.game()) && oracle_.space().dimension() <= kMaxSecantDimension && search_briefly())
      return;
    // Descent to a kink gives up only slowly, so in a large game the kinks come first.
    if (!is_small_) search_kinks(1);
    bool stalled = found_.on_kink();
    if (!stalled) {
      Candidate first = descend_from(oracle_, oracle_.space().centre(), 8);
      stalled = !(first.scaled_residual <= standard_for(oracle_).residual);
      consider(std::move(first), 0);
      if (oracle_.game().solver_capabilities().proven().one_equilibrium && found_.count() > 0) return;
    }
    if (!stalled) search_further();
    search_kinks(4);
    if (is_small_ || stalled || found_.count() == 0) follow_best_responses();
    if (stalled && (is_small_ || !found_.on_kink())) search_further();
    if (is_small_) {
      search_vertices(oracle_.exact() ? 1024 : 64);
      search_contrary_starts();
      search_between();
    }
  }

  void consider(Candidate candidate, std::size_t descents) {
    if (std::optional<Joint> better = found_.consider(std::move(candidate), descents))
      starts_.push_back(std::move(*better));
  }

  void search_further() {
    const std::size_t dimension = oracle_.space().dimension();
    const std::size_t enough = std::clamp<std::size_t>(400 / dimension, 3, 24);
    // Once a large or kinked game has one, slow descents to the same point would take most of the time.
    const std::size_t brief =
        found_.on_kink() ? 4 : std::clamp<std::size_t>(80'000'000 / (dimension * dimension), 16, kMaxStages);
    // Players who gain by doing alike meet at the ends, which independent draws would miss.
    for (const double side : {-1.0, 1.0}) starts_.push_back(end_of_diagonal(side, 0.999));
    Sequence random(3, Purpose::kSearch);
    for (std::size_t tried = 0, fruitless = 0; tried < kMaxStarts && fruitless < enough && !found_.full();
         ++tried) {
      if (starts_.empty()) starts_.push_back(random_start(random, tried));
      const Joint start = std::move(starts_.front());
      starts_.pop_front();
      const std::size_t before = found_.count();
      consider(descend_from(oracle_, start, 3, before > 0 ? brief : kMaxStages), 1);
      if (is_small_ && !found_.full()) consider(newton_from(oracle_, start), 0);
      fruitless = found_.count() > before ? 0 : fruitless + 1;
    }
  }

  /// Unless an equilibrium is known.
  void search_kinks(int starts) {
    if (found_.count() > 0) return;
    const std::unique_ptr<Game> mixed = oracle_.game().solver_capabilities().without_kinks();
    if (!mixed) return;
    GameOracle oracle(*mixed, oracle_.stop_check());
    Sequence random(8, Purpose::kSearch);
    for (int tried = 0; tried < starts && found_.count() == 0; ++tried) {
      descend_with_mixed_kinks(oracle, tried == 0 ? mixed->space().centre() : oracle.random_inner_point(random),
                               oracle_.space().dimension(), found_);
    }
  }

  void follow_best_responses_from(const std::vector<Joint>& starts) {
    if (oracle_.game().solver_capabilities().proven().only_stationary) return;
    const auto is_known = [&](const Joint& x) { return found_.is_near_one(x); };
    for (const DynamicsEnd& end : best_response_dynamics(oracle_, found_.stakes(), starts, is_known)) {
      if (found_.full() || is_known(end.point)) continue;
      end.at_rest ? found_.consider_rest_point(end.point)
                  : consider(descend_from(oracle_, end.point, 2, 16), 0);
    }
  }

  void follow_best_responses() {
    if (oracle_.space().players().size() > kMaxPlayersInDynamics) return;
    Sequence random(11, Purpose::kSearch);
    std::vector<Joint> starts = {end_of_diagonal(-1, 1), end_of_diagonal(1, 1), oracle_.space().centre()};
    for (std::size_t tried = 0, fruitless = 0;
         tried < kMaxStarts / 2 && fruitless < (found_.count() == 1 ? 1 : 2) && !found_.full();
         tried += kLanes) {
      while (starts.size() < kLanes)
        starts.push_back(starts.size() % 2 == 0 ? oracle_.random_inner_point(random)
                                                : oracle_.random_point(random));
      const std::size_t before = found_.count();
      follow_best_responses_from(std::exchange(starts, {}));
      fruitless = found_.count() > before ? 0 : fruitless + 1;
    }
  }

  /// A pure equilibrium may draw descent from next to nowhere, and a weak one from nowhere at all.
  void search_vertices(std::size_t tries) {
    Sequence random(12, Purpose::kSearch);
    std::set<Joint> seen;
    std::size_t stationary = 0;
    for (std::size_t tried = 0; tried < tries && stationary < kMaxStarts && !found_.full(); ++tried) {
      Joint far = oracle_.space().centre();
      for (std::size_t j = 0; j < far.size(); ++j)
        far[j] += 0x1p10 * oracle_.sizes()[j] * random.uniform(-1, 1);
      const Joint vertex = oracle_.project(oracle_.project(far));
      if (!seen.insert(vertex).second || is_left_at_once(vertex)) continue;
      ++stationary;
      consider({vertex, standard_scaling(oracle_, vertex).scaled_residual()}, 0);
    }
  }

  /// While one equilibrium is known. Best responses stay in a narrow valley that a step of descent would leave.
  void search_contrary_starts() {
    if (!is_small_ || found_.count() != 1 || found_.on_kink()) return;
    const std::vector<Joint> starts = contrary_starts(oracle_, found_.equilibria()[0]);
    for (const Joint& start : starts) consider(newton_from(oracle_, start), 0);
    if (!starts.empty()) follow_best_responses_from(starts);
  }

  /// A cheap test that spares most points the full one.
  bool is_left_at_once(const Joint& x) {
    const Joint gradient = oracle_.rough_pseudo_gradient(x);
    Joint step(x.size());
    for (const Block& block : oracle_.blocks()) {
      const double steepest = block.largest(gradient);
      std::fill(&step[block.first], step.data() + block.last, steepest > 0 ? block.size / steepest : 0);
    }
    const Joint next = stepped(oracle_, x, step, gradient);
    return std::ranges::any_of(oracle_.blocks(),
                               [&](const Block& block) { return block.gap(x, next) > 1e-3 * block.size; });
  }

  /// Between two equilibria that attract lies one that does not, often on a face of the sets.
  void search_between() {
    const std::vector<Joint> ends = found_.equilibria();
    if (ends.size() < 2 || found_.on_kink()) return;
    Sequence random(13, Purpose::kSearch);
    const std::size_t enough = oracle_.exact() ? 64 : 12;
    for (std::size_t tried = 0, fruitless = 0; tried < 2 * kMaxStarts && fruitless < enough && !found_.full();
         ++tried) {
      const std::size_t a = random.below(ends.size());
      const Joint& other = ends[(a + 1 + random.below(ends.size() - 1)) % ends.size()];
      Joint start = ends[a];
      for (const Slice& i : oracle_.space().players())
        start = with_part(start, between(start, other, random.uniform()), i);
      if (tried % 2 == 1) start = between(start, oracle_.random_point(random), random.uniform());
      const std::size_t before = found_.count();
      consider(newton_from(oracle_, start), 0);
      fruitless = found_.count() > before ? 0 : fruitless + 1;
    }
  }

  Joint end_of_diagonal(double side, double share) {
    Joint target = oracle_.space().centre();
    for (std::size_t j = 0; j < target.size(); ++j) target[j] += side * oracle_.sizes()[j];
    const Joint end = oracle_.project(target);
    return share < 1 ? between(oracle_.space().centre(), end, share) : end;
  }

  /// Every third is near 0, where the equilibria lie if the bounds are far wider than the actions.
  Joint random_start(Sequence& random, std::size_t number) {
    Joint start = oracle_.random_inner_point(random);
    if (number % 3 != 0) return start;
    return between(oracle_.project(Joint(start.size())), start,
                   std::ldexp(1, -1 - static_cast<int>(random.below(20))));
  }

  GameOracle oracle_;
  Candidates found_;
  bool is_small_;
  std::deque<Joint> starts_;
};

}  // namespace

Solution solve_game(const Game& game, const std::function<void()>& stop_check, double most_steps) {
  const std::function<void()> counted = [&] {
    stop_check();
    if (--most_steps >= 0) return;
    most_steps = HUGE_VAL;  // Summing up takes steps too.
    throw OutOfSteps();
  };
  return EquilibriumSearch(game, counted).solve();
}

Solution follow_solution(const Game& game, const Solution& last) {
  if (last.equilibria.empty() || last.continuum) return solve_game(game);
  GameOracle oracle(game);
  Candidates found(oracle);
  const std::unique_ptr<Game> mixed = last.on_kink ? game.solver_capabilities().without_kinks() : nullptr;
  if (last.on_kink && !mixed) return solve_game(game);
  for (const Equilibrium& equilibrium : last.equilibria) {
    const Joint start = oracle.project(equilibrium.point);
    const std::size_t before = found.count();
    if (mixed) {
      GameOracle of_mixed(*mixed);
      Joint with_mixes = mixed->space().centre();
      std::ranges::copy(start, with_mixes.begin());
      descend_with_mixed_kinks(of_mixed, with_mixes, start.size(), found);
    } else {
      // Newton steps come first, since they stay near an equilibrium that descent would run away from.
      if (start.size() <= kMaxNewtonStartDimension) found.consider(newton_from(oracle, start), 0);
      if (found.count() == before)
        found.consider(descend_from(oracle, start, 8, kMaxStages, standard_for(oracle).residual), 0);
    }
    if (found.count() == before) return solve_game(game);
  }
  return found.solution();
}

std::optional<Equilibrium> unlisted_equilibrium_from(const Game& game, const Solution& solution,
                                                     const Joint& start, std::span<const Joint> trusted) {
  GameOracle oracle(game);
  Candidates found(oracle, solution, trusted);
  const std::size_t listed = found.count();
  const auto is_known = [&](const Joint& x) { return found.is_near_one(x); };
  if (is_known(start)) return std::nullopt;
  // Newton steps come first, since they stay near an equilibrium that descent would run away from.
  const Candidate smooth = start.size() <= kMaxNewtonStartDimension ? newton_from(oracle, start)
                                                                    : descend_from(oracle, start, 2, 16);
  if (is_known(smooth.point) && !solution.on_kink) return std::nullopt;
  found.consider(smooth, 0);
  if (found.count() == listed) {
    for (const DynamicsEnd& end : best_response_dynamics(oracle, solution.stakes, {&start, 1}, is_known)) {
      if (end.at_rest) found.consider_rest_point(end.point);
    }
  }
  return found.count() > listed ? std::optional(Equilibrium{found.equilibria().back()}) : std::nullopt;
}

}  // namespace nashlag
