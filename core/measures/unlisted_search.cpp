#include "core/measures/unlisted_search.h"

#include "core/game/pseudo_gradient.h"
#include "core/game/refusal.h"
#include "core/limits/priced_game.h"
#include "core/solver/best_response.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxSearchedDimension = 100;
/// Of a player's stake. It is generous, since play lags behind an equilibrium that moves.
constexpr double kSmallGapShare = 0.25;

/// The mask of the runs whose residual rises somewhere on their way to the nearest listed equilibrium. That of
/// a run which is merely short of it would fall all the way. This takes far less time than a gap.
Lanes behind_a_ridge(const PlayState& play, const StageGame& stage, std::span<const std::size_t> left_out) {
  const Nearest nearest = nearest_equilibrium(stage.solution().equilibria, {}, play.base);
  const LaneVector goal = nearest.points(play.base.size());
  const LaneVector residuals = nearest.at_their_prices(stage, play.runs, [&](const Game& game) {
    LaneVector along;
    LaneVector x = goal;
    for (const double share : {0.0, 0.25, 0.5, 0.75}) {
      for (std::size_t j = 0; j < x.size(); ++j) x[j] = play.base[j] + share * (goal[j] - play.base[j]);
      along.push_back(natural_residuals(game, x, play.runs, left_out));
    }
    return along;
  });
  Lanes rises = 0;
  for (std::size_t s = 1; s < residuals.size(); ++s)
    rises = where(residuals[s] - 1.001 * residuals[s - 1], 1, rises);
  return where(nearest.squares - 1e-6 * dot(goal, goal), rises, 0);
}

}  // namespace

bool may_lack_equilibria(const Game& game, const Solution& solution) {
  const Capabilities& offered = game.solver_capabilities();
  // In a network it would find only other path flows with the same link flows.
  return !solution.complete && game.space().dimension() <= kMaxSearchedDimension &&
         !offered.proven().on_trust && offered.roads() == nullptr;
}

FoundByRun UnlistedSearch::around(const PlayState& play, const StageGame& stage, std::size_t first,
                                  std::span<const std::size_t> left_out) {
  const Solution& solution = stage.solution();
  if (solution.equilibria.empty() || !may_lack_equilibria(stage.path().first_problem().game, solution))
    return {};
  Lanes wanted = first_lanes(play.runs) - first_lanes(first);
  answers([&] { return wanted = wanted * behind_a_ridge(play, stage, left_out), true; });
  if (!any_positive(wanted)) return {};
  const std::shared_ptr<const Game> in_play =
      play.prices.empty() ? borrowed(stage.game())
                          : charged_game(borrowed(stage.game()), stage.coupling()->limits, play.prices);
  wanted =
      where(kSmallGapShare - gain_share(*in_play, solution.stakes, play.base, play.runs, left_out), wanted, 0);
  if (std::exchange(drifting_, stage.values()) != stage.values()) certified_.clear();
  FoundByRun found(play.runs);
  for (std::size_t lane = 0; lane < play.runs; ++lane) {
    if (!(wanted[lane] > 0)) continue;
    const Equilibrium start{.point = lane_of(play.base, lane), .prices = lane_of(play.prices, lane)};
    found[lane] = unlisted_equilibrium_of(stage.problem(), solution, start, certified_);
    if (!found[lane]) continue;
    if (certified_.size() == kLanes) certified_.erase(certified_.begin());
    certified_.push_back(*found[lane]);
  }
  return found;
}

}  // namespace nashlag
