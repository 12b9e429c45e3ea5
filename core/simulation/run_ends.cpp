#include "core/simulation/run_ends.h"

#include "core/game/capabilities.h"
#include "core/solver/best_response.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxFollowedDimension = 100;
/// A run with a larger `final_gap_share` has not come near any equilibrium.
constexpr double kMaxFollowedShare = 0.03;

}  // namespace

bool RunEnds::follows(const Batch& batch) {
  const bool is_plain =
      batch.drift == nullptr && batch.coupling == nullptr && !batch.mix().has(Conduct::kFixed);
  const Capabilities& offered = batch.game.solver_capabilities();
  // In a network it would find only other path flows with the same link flows.
  return is_plain && !batch.solution.complete && batch.game.space().dimension() <= kMaxFollowedDimension &&
         !offered.proven().on_trust && offered.roads() == nullptr;
}

void RunEnds::keep(const Play& play) {
  if (!follows(batch_)) return;
  iterations_.push_back(play.k);
  for (const ConstLaneSpan action : {play.played, play.base, play.average})
    actions_.insert(actions_.end(), action.begin(), action.end());
}

std::vector<std::optional<Equilibrium>> RunEnds::search(const Play& end, const Lanes& shares) const {
  std::vector<std::optional<Equilibrium>> found(end.runs);
  const Solution& solution = batch_.solution;
  // Of a continuum, the list surely lacks the nearest point, wherever a run ends.
  const double most = solution.continuum ? HUGE_VAL : kMaxFollowedShare;
  Lanes wanted = where(most - shares, first_lanes(follows(batch_) ? end.runs : 0), 0);
  if (any_positive(wanted) && solution.has_one()) {
    // A run that is merely short of the one equilibrium would have a smaller gap half way there.
    LaneVector halfway;
    for (std::size_t j = 0; j < end.base.size(); ++j)
      halfway.emplace_back((end.base[j] + solution.equilibria[0].point[j]) / 2);
    wanted = where(gain_share(batch_.game, solution.stakes, halfway, end.runs, end.left_out) - shares - 1e-8,
                   wanted, 0);
  }
  for (std::size_t lane = 0; lane < end.runs; ++lane) {
    if (wanted[lane] > 0)
      found[lane] = unlisted_equilibrium_from(batch_.game, solution, lane_of(end.base, lane));
  }
  return found;
}

MeasureRecord RunEnds::retaken(const MeasureType& type, bool keeps_actions, const Play& end,
                               const Equilibrium& found) const {
  const auto solution = std::make_shared<Solution>(batch_.solution);
  solution->equilibria.push_back(found);
  const StageGame stage(end.stage.path(), end.k, {}, solution);
  MeasureRecord record(type, batch_, keeps_actions);
  Play play{end, stage, end.left_out, nullptr};
  const std::size_t n = end.base.size();
  for (std::size_t at = 0; at < iterations_.size(); ++at) {
    if (iterations_[at] != record.next()) continue;
    play.k = iterations_[at];
    play.played = {&actions_[3 * at * n], n};
    play.base = {&actions_[(3 * at + 1) * n], n};
    play.average = {&actions_[(3 * at + 2) * n], n};
    record.take(play);
  }
  return record;
}

}  // namespace nashlag
