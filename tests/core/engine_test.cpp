#include <numeric>

#include "core/random/streams.h"
#include "core/sets/chain.h"
#include "tests/support/oracle.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

Numbers part_of(const Numbers& joint, const Slice& i) { return {&joint[i.first], &joint[i.first] + i.size()}; }

std::vector<OraclePlayer> oracles_for(const Batch& batch, std::size_t lane) {
  std::vector<OraclePlayer> players;
  for (const SetPtr& set : batch.game.space().sets()) {
    players.emplace_back(
        set->inner_ball(), batch.runs[lane].mix->methods[0].settings,
        batch.mix().methods[0].type->name == "rpg", [set](Numbers x) {
          const auto* building = dynamic_cast<const ChainSet*>(set.get());
          return building != nullptr && project_exactly(building->faces(), x) ? x : projected(*set, x);
        });
  }
  return players;
}

/// The oracle takes the directions and the delays from the trace, and works out the rest. Returns the largest
/// difference in any number.
double gap_to_oracle(const Study& study, const std::vector<std::size_t>& runs, std::size_t lane) {
  const Batch batch = study.batch_of(runs);
  std::vector<OraclePlayer> oracles = oracles_for(batch, lane);
  double gap = 0;
  double updates = 0;
  for (const TraceStep& step : trace_of(study, runs, lane)) {
    const auto k = static_cast<int>(step.k);
    Numbers played;
    for (const Slice& i : batch.game.space().players()) {
      gap = std::max(gap, largest_gap(oracles[i.index].x(), part_of(step.x, i)));
      for (const double x : oracles[i.index].play(k, part_of(step.direction, i))) played.push_back(x);
    }
    Numbers costs;
    Numbers used;
    for (std::size_t i = 0; i < oracles.size(); ++i) {
      costs.push_back(batch.game.cost(i, played) + batch.runs[lane].observation.cost_offset);
      used.push_back(oracles[i].learn(k, costs[i], step.delay[i]));
      updates += used[i];
    }
    gap = std::max(
        {gap, largest_gap(played, step.played), largest_gap(costs, step.cost), largest_gap(used, step.used)});
  }
  return updates > 0 ? gap : HUGE_VAL;
}

constexpr const char* kAllDelays = R"({
  "game": {"type": "thermal-random", "buildings": 4, "slots": 4}, "iterations": 300, "cost_offset": -3,
  "methods": [{"type": "rpg", "step": {"scale": 2}}],
  "delays": [{"type": "none"}, {"type": "constant", "value": 2.5}, {"type": "uniform", "max": [3, 90]},
             {"type": "power", "scale": 5, "exponent": [0.5, 0.99]}, {"type": "power", "scale": 2, "exponent": 0.7, "heterogeneous": true},
             {"type": "geometric", "mean": 4, "loss": 0.2}, {"type": "pareto", "scale": 3, "shape": 0.7},
             {"type": "measured", "values": [0, 0, 1, 7]}, {"type": "none", "loss": 0.3},
             {"type": "by-player", "each": [{"type": "none"}, {"type": "power", "scale": 3, "exponent": [0.4, 0.9]}]},
             {"type": "by-player", "loss": 0.1, "each": [{"type": "uniform", "max": 9}, {"type": "constant", "value": 30},
                                                         {"type": "pareto", "scale": 3, "shape": 0.7}]}]})";

TEST_CASE("the engine follows Algorithm 1 step by step, under every delay and policy") {
  for (const std::string policy : {"oldest", "all", "latest"}) {
    for (const std::string method : {"rpg", "gold"}) {
      const Study study =
          study_of(kAllDelays, {"methods.0.feedback=" + policy, "methods.0.type=" + method,
                                method == "gold" ? "methods.0.step.scale=0.02" : "methods.0.step.scale=1"});
      on_every_target([&] {
        for (std::size_t run = 0; run < study.plan.run_count(); ++run) {
          CAPTURE(policy, method, run);
          CHECK(gap_to_oracle(study, {run}, 0) < 1e-8);
        }
      });
    }
  }
}

TEST_CASE("the engine follows Algorithm 1 in full batches, large games and mixed sets") {
  const std::vector<std::size_t> eight = {0, 1, 2, 3, 4, 5, 6, 7};
  on_every_target([&] {
    CHECK(gap_to_oracle(study_of(kAllDelays), eight, 4) < 1e-8);
    CHECK(gap_to_oracle(study_of(kAllDelays, {"seeds=8", R"(delays=[{"type": "constant", "value": 4}])"}),
                        eight, 6) < 1e-8);
    CHECK(
        gap_to_oracle(study_of(kAllDelays, {"game=thermal20.json", "iterations=100", "methods.0.step.scale=1"}),
                      eight, 2) < 1e-8);
    CHECK(gap_to_oracle(study_of(kAllDelays, {"game.buildings=27", "game.slots=9", "iterations=40",
                                              "methods.0.step.scale=0.3"}),
                        eight, 2) < 1e-8);
    CHECK(gap_to_oracle(study_of(kAllDelays, {"game=mixed-sets.json", "methods.0.radius.max=0.2"}), eight, 3) <
          1e-8);
  });
}

TEST_CASE("the engine follows Algorithm 1 when feedback is older than all that it keeps at hand") {
  const std::string late = R"({
    "game": {"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4], "capacity": 1}, "iterations": 20000,
    "methods": [{"type": "rpg", "step": {"scale": 0.1}, "radius": {"scale": 0.5}}],
    "delays": [{"type": "constant", "value": 17000}, {"type": "power", "scale": 5, "exponent": 0.95},
               {"type": "pareto", "scale": 2, "shape": 0.6}, {"type": "measured", "values": [0, 5, 70, 9000]}]})";
  for (const std::string policy : {"oldest", "all", "latest"}) {
    const Study study = study_of(late, {"methods.0.feedback=" + policy});
    for (std::size_t run = 0; run < study.plan.run_count(); ++run) {
      CAPTURE(policy, run);
      CHECK(gap_to_oracle(study, {run}, 0) < 1e-8);
    }
  }
}

TEST_CASE("a run's bits depend on neither its lane, its neighbours nor the SIMD target") {
  for (const std::string method : {"rpg", "gold", "rpg-tracking", "omd", "rmd", "two-point", "first-order"}) {
    const Study study =
        study_of(kAllDelays, {"methods.0.type=" + method, "seeds=8", "methods.0.step.scale=[1,30]",
                              method == "first-order" ? "noise=0" : "noise=[0,0.01]"});
    Sequence random(6, Purpose::kInstance);
    std::vector<std::size_t> mixed(kLanes);
    for (std::size_t& run : mixed) run = random.below(study.plan.run_count());
    std::vector<std::size_t> one_cell(kLanes);
    std::iota(one_cell.begin(), one_cell.end(), 4 * study.observations.size() * kLanes);
    for (const std::vector<std::size_t>& runs : {mixed, one_cell}) {
      const std::vector<RunResult> together = run_batch(study.batch_of(runs));
      on_every_target([&] {
        for (std::size_t lane = 0; lane < kLanes; ++lane) {
          CAPTURE(method, runs[lane]);
          CHECK((bytes_of(run_batch(study.batch_of({&runs[lane], 1}))[0]) == bytes_of(together[lane])));
        }
      });
    }
  }
}

TEST_CASE("every played action is feasible, also when play jumps about") {
  on_every_jumping_study(kAllDelays, [](const Study& study, const MethodType& /*type*/) {
    const Space& space = study.games[0].game->space();
    const std::vector<TraceStep> steps = trace_of(study, {2});
    double depth = 0;
    for (const TraceStep& step : steps) {
      for (const Slice& i : space.players())
        depth = std::min(depth, space.sets()[i.index]->depth(part_of(step.played, i)));
    }
    CHECK(steps.size() == 300);
    CHECK(depth > -1e-11);
  });
}

TEST_CASE("the residual estimate's mean is the gradient of the smoothed cost") {
  // J = x^3 has the gradient 3 x^2 + delta^2 when averaged over [x - delta, x + delta].
  struct Cubic : Game {
    Cubic() : Game({make_box({-1}, {3}), make_ball({{0, 0, 0}, 1})}) {}
    double cost(std::size_t player, std::span<const double> x) const override {
      return player == 0 ? x[0] * x[0] * x[0] + x[1] : 2 * x[1] - x[3] + x[0] * x[2];
    }
  } const game;
  const MethodMix mix{{{&builtins().method("rpg"), {.step = {.scale = 1e-12}, .radius = {.scale = 0.5}}}}};
  const Delay delay{.scale = 5, .spread = Delay::Spread::kUniform};
  const Numbers& start = game.space().centre();
  const std::array<std::uint32_t, 1> last = {100'000};
  Numbers mean(4);
  const Solution unsolved{.equilibria = {}, .stakes = {1, 1}};
  trace_batch({game, unsolved, start, last, {{&mix, &delay}}}, 0, [&](const TraceStep& step) {
    for (std::size_t j = 0; j < 4; ++j) mean[j] = (start[j] - step.x[j]) / 1e-12 / step.k;
  });
  CHECK(largest_gap(mean, {3.25, 2, 1, -1}) < 0.06);
}

TEST_CASE("a run that turns non-finite fails alone") {
  for (const std::string game : {"thermal20.json", "cournot10.json"}) {
    const Results results =
        run_all(study_of(kAllDelays, {"game=" + game, "methods.0.type=gold", "cost_offset=[0,1e308]",
                                      R"(delays=[{"type": "none"}])", "seeds=4"}));
    for (std::size_t run = 0; run < 8; ++run) CHECK(healthy(results.runs[run].get()) == (run < 4));
  }
}

}  // namespace
}  // namespace nashlag::test
