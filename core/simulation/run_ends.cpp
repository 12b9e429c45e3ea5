#include "core/simulation/run_ends.h"

#include "core/measures/unlisted_search.h"
#include "core/solver/best_response.h"

namespace nashlag {
namespace {

/// A run with a larger `final_gap_share` has not come near any equilibrium.
constexpr double kMaxFollowedShare = 0.03;

}  // namespace

bool RunEnds::is_plain(const Batch& batch) {
  return batch.drift == nullptr && batch.coupling == nullptr && !batch.mix().has(Conduct::kFixed);
}

bool RunEnds::follows(const Batch& batch) {
  return is_plain(batch) && may_lack_equilibria(batch.game, batch.solution);
}

void RunEnds::keep(const Play& play) {
  if (!follows(batch_)) return;
  iterations_.push_back(play.k);
  for (const ConstLaneSpan action : {play.played, play.base, play.average})
    actions_.insert(actions_.end(), action.begin(), action.end());
}

FoundByRun RunEnds::search(const Play& end, const Lanes& shares) const {
  FoundByRun found(end.runs);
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
                               const FoundByRun& found) const {
  MeasureRecord record(type, batch_, keeps_actions);
  Play play{end, end.stage, {end.stage, [&] { return found; }}, end.left_out, nullptr};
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
