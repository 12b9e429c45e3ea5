#include "core/drift/equilibrium_path.h"

#include "core/limits/priced_game.h"

namespace nashlag {
namespace {

/// In the solutions between recorded iterations that are kept for later runs.
constexpr std::size_t kMostKeptNumbers = 1 << 19;

/// Following finds no equilibrium that has appeared on the way, so the last iteration gets a whole search,
/// unless there can be no other or the search is slow.
bool is_worth_a_search(const Game& game, const Solution& last) {
  constexpr std::size_t kMostCoordinates = 100;
  return !last.complete && game.space().dimension() <= kMostCoordinates &&
         game.solver_capabilities().bulk() == nullptr;
}

}  // namespace

EquilibriumPath::EquilibriumPath(EquilibriumProblem problem, std::shared_ptr<const Solution> first,
                                 const DriftingGame* drift, std::span<const std::uint32_t> recorded)
    : problem_(std::move(problem)), drift_(drift), recorded_(recorded.begin(), recorded.end()) {
  at_recorded_.emplace_back(drift != nullptr ? drift->keys().values() : std::vector<double>(),
                            std::move(first));
}

std::shared_ptr<const Solution> EquilibriumPath::solution_at(const StageGame& stage) const {
  const std::lock_guard lock(mutex_);
  if (drift_ == nullptr || stage.k() <= 1) return at_recorded_[0].second;
  const auto next =
      static_cast<std::size_t>(std::ranges::lower_bound(recorded_, stage.k()) - recorded_.begin());
  const bool is_recorded = recorded_[next] == stage.k();
  if (is_recorded && next < at_recorded_.size()) return at_recorded_[next].second;
  const auto& [last_values, last] = at_recorded_.at(next - 1);
  const Key key = {next - 1, stage.values()};
  const auto known = between_.find(key);
  std::shared_ptr<const Solution> solution = stage.values() == last_values ? last
                                             : known != between_.end()     ? known->second
                                                                           : nullptr;
  if (!solution) {
    const EquilibriumProblem problem{stage.game(), stage.coupling(), problem_.fixed};
    Solution found =
        stage.k() == recorded_.back() && is_worth_a_search(stage.game(), *last) ? solve(problem) : Solution();
    solution = std::make_shared<const Solution>(found.equilibria.empty() ? solve(problem, last.get())
                                                                         : std::move(found));
  }
  if (is_recorded) {
    at_recorded_.emplace_back(stage.values(), solution);
  } else if (between_.size() * (stage.space().dimension() + stage.values().size() + 32) < kMostKeptNumbers) {
    between_.try_emplace(key, solution);
  }
  return solution;
}

const Game& StageGame::game() const {
  if (!game_)
    game_ = path_.drift() != nullptr ? path_.drift()->stage(values_) : borrowed(path_.first_problem().game);
  return *game_;
}

const Coupling* StageGame::coupling() const {
  const Coupling* const first = path_.first_problem().coupling;
  if (first == nullptr || path_.drift() == nullptr) return first;
  if (!coupling_) coupling_.emplace(*first).limits.move_to(in_every_lane(values_));
  return &*coupling_;
}

const Solution& StageGame::solution() const {
  if (!solution_) solution_ = path_.solution_at(*this);
  return *solution_;
}

const Game& StageGame::charged() const {
  if (coupling() == nullptr || solution().equilibria.empty()) return game();
  if (!charged_)
    charged_ =
        charged_game(borrowed(game()), coupling()->limits, in_every_lane(solution().equilibria[0].prices));
  return *charged_;
}

}  // namespace nashlag
