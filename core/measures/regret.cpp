#include "core/measures/regret.h"

#include "core/game/axis_costs.h"
#include "core/game/capabilities.h"
#include "core/game/objective_sum.h"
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

/// The games that the strata were played in. Those with the same drifting numbers share one.
std::vector<const StageGame*> stages_of(const Play& play, const Strata& strata) {
  const History& history = *play.history;
  if (play.drifting.empty()) return std::vector(strata.size(), &play.stage);
  std::map<std::vector<double>, const StageGame*> by_values;
  std::vector<const StageGame*> stages;
  for (const PlaySample::Stratum& stratum : strata) {
    const auto [at, is_new] = by_values.try_emplace(history.sample.drifting(stratum));
    if (is_new) {
      std::shared_ptr<const StageGame>& kept = history.stages[stratum.k];
      if (!kept) kept = std::make_shared<const StageGame>(history.path, stratum.k, at->first);
      at->second = kept.get();
    }
    stages.push_back(at->second);
  }
  return stages;
}

void forget_unsampled_stages(const History& history) {
  const Strata strata = history.sample.strata();
  std::erase_if(history.stages, [&](const auto& kept) {
    return !std::ranges::binary_search(strata, kept.first, {}, &PlaySample::Stratum::k);
  });
}

double weight_of(const PlaySample::Stratum& stratum, const Strata& strata) {
  return stratum.count / static_cast<double>(strata.back().first + strata.back().count - 1);
}

/// Around the play of some strata, each in the game of its time.
class PastDeviations final : public Deviations {
 public:
  PastDeviations(const Play& play, const Strata& strata) {
    const std::vector<const StageGame*> stages = stages_of(play, strata);
    std::map<const StageGame*, std::size_t> places;
    for (std::size_t s = 0; s < strata.size(); ++s) {
      const auto [at, is_new] = places.try_emplace(stages[s], parts_.size());
      if (is_new) parts_.push_back({stages[s], {{}, {}, play.runs}});
      Profiles& profiles = parts_[at->second].profiles;
      profiles.joints.push_back(play.history->sample.played(strata[s]));
      profiles.weights.push_back(weight_of(strata[s], strata));
    }
    for (Part& part : parts_) {
      std::vector<double>& weights = part.profiles.weights;
      if (parts_.size() > 1) part.weight = std::accumulate(weights.begin(), weights.end(), 0.0);
      for (double& weight : weights) weight /= part.weight;
      part.deviations = deviations_of(part.stage->charged(), part.profiles);
    }
  }

  std::unique_ptr<Objective> own_cost(const Slice& player) override {
    if (parts_.size() == 1) return parts_[0].deviations->own_cost(player);
    auto sum = std::make_unique<ObjectiveSum>();
    for (const Part& part : parts_) sum->add(part.weight, part.deviations->own_cost(player));
    return sum;
  }

 private:
  struct Part {
    const StageGame* stage;
    Profiles profiles;
    double weight = 1;
    std::unique_ptr<Deviations> deviations = {};
  };

  std::vector<Part> parts_;
};

BestResponses responses_to(const Play& play, const Strata& strata) {
  return {play.stage.space(), std::make_unique<PastDeviations>(play, strata), play.runs};
}

/// Replaces each player's action in `start` by its best response to a thin sample.
void search_valleys(const Play& play, LaneVector& start) {
  const Space& space = play.stage.space();
  const bool is_last = play.k == play.iterations;
  BestResponses responses = responses_to(play, play.history->sample.strata(is_last ? 4 : 6));
  Effort effort = effort_for(Care::kMeasure, space.players().size());
  effort.share = 1e-3;
  for (const Slice& i : players_but(space, play.left_out)) {
    const Minimum found = responses.of(i, start, effort, 1e-7 * play.stage.solution().stakes[i.index]);
    std::ranges::copy(found.best.point, &start[i.first]);
  }
}

Lanes worst_of(const Play& play) {
  const std::vector<Slice> players = players_but(play.stage.space(), play.left_out);
  if (players.empty()) return kNone;
  const LaneVector& regrets = regrets_of(play).by_player;
  Lanes worst = regrets[players[0].index];
  for (const Slice& i : players) worst = larger(regrets[i.index], worst) + 0 * regrets[i.index];
  return worst;
}

/// The standard error of the worst player's regret, from how its loss differs between neighbouring strata.
Lanes sampling_error(const Play& play) {
  const std::vector<Slice> players = players_but(play.stage.space(), play.left_out);
  if (play.k <= PlaySample::kCapacity || players.empty()) return 0;
  const Regrets& regrets = regrets_of(play);
  const PlaySample& sample = play.history->sample;
  std::array<Slice, kLanes> worst = {};
  for (std::size_t lane = 0; lane < play.runs; ++lane) {
    worst[lane] =
        std::ranges::max(players, {}, [&](const Slice& i) { return regrets.by_player[i.index][lane]; });
  }
  Lanes variance = 0;
  Lanes before = 0;
  const Strata strata = strata_for(play);
  const std::vector<const StageGame*> stages = stages_of(play, strata);
  for (std::size_t s = 0; s < strata.size(); ++s) {
    const PlaySample::Stratum& stratum = strata[s];
    LaneVector x(sample.played(stratum).begin(), sample.played(stratum).end());
    for (std::size_t lane = 0; lane < play.runs; ++lane) {
      for (std::size_t j = worst[lane].first; j < worst[lane].last; ++j)
        x[j][lane] = regrets.responses[j][lane];
    }
    const LaneVector costs = costs_or_nan(stages[s]->charged(), x, play.runs);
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
  forget_unsampled_stages(*play.history);
  const Space& space = play.stage.space();
  const Strata strata = strata_for(play);
  LaneVector paid = zero_lanes(space.players().size());
  vectorized([&] {
    for (std::size_t s = 0; s < strata.size(); ++s) {
      const ConstLaneSpan costs = play.history->sample.costs(strata[s]);
      for (std::size_t i = 0; i < paid.size(); ++i) paid[i] += weight_of(strata[s], strata) * costs[i];
    }
  });
  const ConstLaneSpan last = play.history->sample.played(strata.back());
  LaneVector start(last.begin(), last.end());
  Effort effort = effort_for(Care::kMeasure, space.players().size());
  // A sample has an error of its own, far above this.
  effort.share = play.k <= PlaySample::kCapacity ? 1e-7 : 1e-3;
  if (strata.size() > kMaxSearchedStrata && !play.stage.game().solver_capabilities().proven().convex_costs) {
    search_valleys(play, start);
    effort.samples = effort.scan_points = 0;
  }
  BestResponses responses = responses_to(play, strata);
  Regrets found{play.k, LaneVector(space.players().size(), kNone), start};
  for (const Slice& i : players_but(space, play.left_out)) {
    const Minimum best = responses.of(i, start, effort,
                                      kNegligibleShare * play.stage.solution().stakes[i.index], &paid[i.index]);
    found.by_player[i.index] = best.saving;
    std::ranges::copy(best.best.point, &found.responses[i.first]);
  }
  return regrets = std::move(found);
}

MeasureType regret_measure() {
  return {.name = "regret",
          .label = "regret of the worst player",
          .value = worst_of,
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
