#include "core/measures/regret.h"

#include "core/game/axis_costs.h"
#include "core/game/capabilities.h"
#include "core/measures/measures.h"
#include "core/solver/best_response.h"

namespace nashlag {
namespace {

using Strata = std::vector<PlaySample::Stratum>;

/// The search for the best valley runs on about 100 strata, unless there are no more than this.
constexpr std::size_t kMaxSearchedStrata = 256;

/// Between the exact iterations and the last, the curve makes do with a quarter of the sample.
Strata strata_for(const Play& play) {
  const bool is_whole = play.k <= PlaySample::kCapacity || play.k == play.iterations;
  return play.history->sample.strata(is_whole ? 0 : 2);
}

Profiles profiles_of(const Play& play, const Strata& strata) {
  Profiles profiles{{}, {}, play.runs};
  const double iterations = strata.back().first + strata.back().count - 1;
  for (const PlaySample::Stratum& stratum : strata) {
    profiles.joints.push_back(play.history->sample.played(stratum));
    profiles.weights.push_back(stratum.count / iterations);
  }
  return profiles;
}

/// Replaces each player's action in `start` by its best response to a thin sample.
void search_valleys(const Play& play, LaneVector& start) {
  const Space& space = play.game.space();
  const bool is_last = play.k == play.iterations;
  BestResponses responses(play.game, profiles_of(play, play.history->sample.strata(is_last ? 4 : 6)));
  Effort effort = effort_for(Care::kMeasure, space.players().size());
  effort.share = 1e-3;
  for (const Slice& i : space.players()) {
    const Minimum found = responses.of(i, start, effort, 1e-7 * play.solution.stakes[i.index]);
    std::ranges::copy(found.best.point, &start[i.first]);
  }
}

Lanes worst_of(const Regrets& regrets) {
  Lanes worst = regrets.by_player[0];
  for (const Lanes& regret : regrets.by_player) worst = larger(regret, worst) + 0 * regret;
  return worst;
}

/// The standard error of the worst player's regret, from how its loss differs between neighbouring strata.
Lanes sampling_error(const Play& play) {
  if (play.k <= PlaySample::kCapacity) return 0;
  const Regrets& regrets = regrets_of(play);
  const PlaySample& sample = play.history->sample;
  std::array<Slice, kLanes> worst = {};
  for (std::size_t lane = 0; lane < play.runs; ++lane) {
    worst[lane] = std::ranges::max(play.game.space().players(), {},
                                   [&](const Slice& i) { return regrets.by_player[i.index][lane]; });
  }
  Lanes variance = 0;
  Lanes before = 0;
  for (const PlaySample::Stratum& stratum : strata_for(play)) {
    LaneVector x(sample.played(stratum).begin(), sample.played(stratum).end());
    for (std::size_t lane = 0; lane < play.runs; ++lane) {
      for (std::size_t j = worst[lane].first; j < worst[lane].last; ++j)
        x[j][lane] = regrets.responses[j][lane];
    }
    const LaneVector costs = costs_or_nan(play.game, x, play.runs);
    Lanes loss = 0;
    for (std::size_t lane = 0; lane < play.runs; ++lane)
      loss[lane] = sample.costs(stratum)[worst[lane].index][lane] - costs[worst[lane].index][lane];
    if (stratum.first > 1)
      variance += stratum.count * (stratum.count - 1.0) / 2 * (loss - before) * (loss - before);
    before = loss;
  }
  return sqrt(variance) / play.k;
}

}  // namespace

const Regrets& regrets_of(const Play& play) {
  Regrets& regrets = play.history->regrets;
  if (regrets.k == play.k) return regrets;
  const Space& space = play.game.space();
  const Strata strata = strata_for(play);
  const Profiles profiles = profiles_of(play, strata);
  LaneVector paid = zero_lanes(space.players().size());
  vectorized([&] {
    for (std::size_t s = 0; s < strata.size(); ++s) {
      const ConstLaneSpan costs = play.history->sample.costs(strata[s]);
      for (std::size_t i = 0; i < paid.size(); ++i) paid[i] += profiles.weights[s] * costs[i];
    }
  });
  LaneVector start(profiles.joints.back().begin(), profiles.joints.back().end());
  Effort effort = effort_for(Care::kMeasure, space.players().size());
  // A sample has an error of its own, far above this.
  effort.share = play.k <= PlaySample::kCapacity ? 1e-7 : 1e-3;
  if (strata.size() > kMaxSearchedStrata && !play.game.solver_capabilities().proven().convex_costs) {
    search_valleys(play, start);
    effort.samples = effort.scan_points = 0;
  }
  BestResponses responses(play.game, profiles);
  Regrets found{play.k};
  for (const Slice& i : space.players()) {
    const Minimum best =
        responses.of(i, start, effort, kNegligibleShare * play.solution.stakes[i.index], &paid[i.index]);
    found.by_player.push_back(best.saving);
    found.responses.insert(found.responses.end(), best.best.point.begin(), best.best.point.end());
  }
  return regrets = std::move(found);
}

MeasureType regret_measure() {
  return {.name = "regret",
          .label = "regret of the worst player",
          .value = [](const Play& play) { return worst_of(regrets_of(play)); },
          .is_signed = true,
          .loss = MeasureType::kRegret};
}

MeasureType regret_error_measure() {
  return {.name = "regret_error",
          .label = "standard error of the regret",
          .value = sampling_error,
          .extent = MeasureType::kLast,
          .loss = MeasureType::kRegret};
}

}  // namespace nashlag
