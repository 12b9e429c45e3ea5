#include "core/measures/regret.h"

#include "core/game/axis_costs.h"
#include "core/game/capabilities.h"
#include "core/game/objective_sum.h"
#include "core/measures/measures.h"
#include "core/solver/best_response.h"

namespace nashlag {
namespace {

using Iterations = std::vector<SampledIteration>;

/// The search for the best valley runs on at most so many iterations at the end, and on fewer for the curve.
constexpr std::size_t kMostSearched = 256;
constexpr std::size_t kMostSearchedOnCurve = 48;
/// The share of a sampled regret that its search may miss. The sample's own error is mostly larger.
constexpr double kSampledShare = 1e-3;

/// Between the exact iterations and the last, the curve makes do with a part of the sample.
Iterations sample_for(const Play& play) {
  const bool is_whole = play.k <= PlaySample::kCapacity || play.k == play.iterations;
  return play.history->sample.up_to(play.k, PlaySample::kCapacity / (is_whole ? 1 : 4));
}

/// The games that those iterations were played in. Those with the same drifting numbers share one.
std::vector<const StageGame*> stages_of(const Play& play, const Iterations& sample) {
  const History& history = *play.history;
  if (play.drifting.empty()) return std::vector(sample.size(), &play.stage);
  std::map<std::vector<double>, const StageGame*> by_values;
  std::vector<const StageGame*> stages;
  for (const SampledIteration& sampled : sample) {
    const auto [at, is_new] = by_values.try_emplace(history.sample.drifting(sampled.k));
    if (is_new) {
      std::shared_ptr<const StageGame>& kept = history.stages[sampled.k];
      if (!kept) kept = std::make_shared<const StageGame>(history.path, sampled.k, at->first);
      at->second = kept.get();
    }
    stages.push_back(at->second);
  }
  return stages;
}

/// The player's place in the game with prices.
const Slice& among_priced(const StageGame& stage, const Slice& player) {
  return stage.priced().space().players()[player.index + (stage.limits() > 0 ? 1 : 0)];
}

double total_weight(const Iterations& sample) {
  double total = 0;
  for (const SampledIteration& sampled : sample) total += sampled.weight;
  return total;
}

/// Around the play of some iterations, each in the game of its time.
class PastDeviations final : public Deviations {
 public:
  PastDeviations(const Play& play, const Iterations& sample) {
    const std::vector<const StageGame*> stages = stages_of(play, sample);
    const double total = total_weight(sample);
    std::map<const StageGame*, std::size_t> places;
    for (std::size_t s = 0; s < sample.size(); ++s) {
      const auto [at, is_new] = places.try_emplace(stages[s], parts_.size());
      if (is_new) parts_.push_back({stages[s], {{}, {}, play.runs}});
      Profiles& profiles = parts_[at->second].profiles;
      profiles.joints.push_back(play.history->sample.joint(sample[s].k));
      profiles.weights.push_back(sample[s].weight / total);
    }
    for (Part& part : parts_) {
      std::vector<double>& weights = part.profiles.weights;
      if (parts_.size() > 1) part.weight = std::accumulate(weights.begin(), weights.end(), 0.0);
      for (double& weight : weights) weight /= part.weight;
      part.deviations = deviations_of(part.stage->priced(), part.profiles);
    }
  }

  std::unique_ptr<Objective> own_cost(const Slice& player) override {
    const Slice& own = among_priced(*parts_[0].stage, player);
    if (parts_.size() == 1) return parts_[0].deviations->own_cost(own);
    auto sum = std::make_unique<ObjectiveSum>();
    for (const Part& part : parts_) sum->add(part.weight, part.deviations->own_cost(own));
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

BestResponses responses_to(const Play& play, const Iterations& sample) {
  return {play.stage.space(), std::make_unique<PastDeviations>(play, sample), play.runs};
}

/// Replaces each player's action in `start` by its best response to a thin sample.
void search_valleys(const Play& play, LaneVector& start) {
  const Space& space = play.stage.space();
  const std::size_t most = play.k == play.iterations ? kMostSearched : kMostSearchedOnCurve;
  BestResponses responses = responses_to(play, play.history->sample.up_to(play.k, most));
  Effort effort = effort_for(Care::kMeasure, space.players().size());
  effort.share = 1e-3;
  for (const Slice& i : players_but(space, play.left_out)) {
    const Minimum found = responses.of(i, start, effort, 1e-7 * play.stage.solution().stakes[i.index]);
    std::ranges::copy(found.best.point, &start[i.first]);
  }
}

Lanes worst_of(const Play& play) {
  const std::vector<Slice> players = players_but(play.stage.space(), play.left_out);
  const LaneVector& regrets = regrets_of(play).by_player;
  Lanes worst = regrets[players[0].index];
  for (const Slice& i : players) worst = larger(regrets[i.index], worst) + 0 * regrets[i.index];
  return worst;
}

}  // namespace

Lanes regret_error_of(const Play& play) {
  const std::vector<Slice> players = players_but(play.stage.space(), play.left_out);
  if (play.k <= PlaySample::kCapacity) return 0;
  const Regrets& regrets = regrets_of(play);
  const PlaySample& past = play.history->sample;
  std::array<Slice, kLanes> worst = {};
  for (std::size_t lane = 0; lane < play.runs; ++lane) {
    worst[lane] =
        std::ranges::max(players, {}, [&](const Slice& i) { return regrets.by_player[i.index][lane]; });
  }
  Lanes variance = 0;
  Lanes before = 0;
  const Iterations sample = past.up_to(play.k);
  const std::vector<const StageGame*> stages = stages_of(play, sample);
  for (std::size_t s = 0; s < sample.size(); ++s) {
    if (sample[s].weight == 1) continue;
    const std::uint32_t k = sample[s].k;
    LaneVector x(past.joint(k).begin(), past.joint(k).end());
    for (std::size_t lane = 0; lane < play.runs; ++lane) {
      for (std::size_t j = worst[lane].first; j < worst[lane].last; ++j)
        x[play.stage.limits() + j][lane] = regrets.responses[j][lane];
    }
    const LaneVector costs = costs_or_nan(stages[s]->priced(), x, play.runs);
    Lanes loss = 0;
    for (std::size_t lane = 0; lane < play.runs; ++lane)
      loss[lane] =
          past.costs(k)[worst[lane].index][lane] - costs[among_priced(*stages[s], worst[lane]).index][lane];
    variance += sample[s].variance_factor() * (loss - before) * (loss - before);
    before = loss;
  }
  const double thinning = static_cast<double>(sample.size()) / static_cast<double>(sample_for(play).size());
  const Lanes missed = kSampledShare / 2 * worst_of(play);
  return sqrt(thinning * variance / play.k / play.k + missed * missed);
}

const Regrets& regrets_of(const Play& play) {
  Regrets& regrets = play.history->regrets;
  if (regrets.k == play.k) return regrets;
  const PlaySample& past = play.history->sample;
  std::erase_if(play.history->stages, [&](const auto& kept) { return !past.has(kept.first); });
  const Space& space = play.stage.space();
  const Iterations sample = sample_for(play);
  LaneVector paid = zero_lanes(space.players().size());
  vectorized([&, total = total_weight(sample)] {
    for (const SampledIteration& sampled : sample) {
      const ConstLaneSpan costs = past.costs(sampled.k);
      for (std::size_t i = 0; i < paid.size(); ++i) paid[i] += sampled.weight / total * costs[i];
    }
  });
  const ConstLaneSpan last = past.joint(sample.back().k).last(space.dimension());
  LaneVector start(last.begin(), last.end());
  Effort effort = effort_for(Care::kMeasure, space.players().size());
  effort.share = play.k <= PlaySample::kCapacity ? 1e-7 : kSampledShare;
  if (sample.size() > kMostSearched && !play.stage.game().solver_capabilities().proven().convex_costs) {
    search_valleys(play, start);
    effort.samples = effort.scan_points = 0;
  }
  BestResponses responses = responses_to(play, sample);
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
          .loss = MeasureType::kRegret,
          .basis = MeasureType::kLearners};
}

MeasureType regret_error_measure() {
  return {.name = "regret_error",
          .label = "standard error of the regret",
          .value = regret_error_of,
          .extent = MeasureType::kLast,
          .loss = MeasureType::kRegret,
          .basis = MeasureType::kLearners,
          .error_of = "regret"};
}

}  // namespace nashlag
