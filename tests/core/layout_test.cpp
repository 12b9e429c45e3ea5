// No bit of a run depends on how it is spread over lanes and threads.
#include "core/simulation/layout.h"

#include "experiments/common/threads.h"
#include "experiments/run/jobs.h"
#include "tests/support/own_method.h"
#include "tests/support/resuming.h"

namespace nashlag::test {
namespace {

/// Its last group has spare lanes, and in a batch it has two cohorts.
constexpr const char* kBuildingsInGroups =
    R"({"game": {"type": "thermal-random", "buildings": 27, "slots": 4}, "iterations": 1100, "seeds": 2,
  "start": "random", "methods": [{"type": "rpg"}], "delays": [{"type": "power", "scale": 3, "exponent": 0.5}]})";

void check_groups_against_batch(const std::vector<std::string>& changes) {
  CAPTURE(changes);
  const Study study = study_of(kBuildingsInGroups, changes);
  const Batch alone = study.batch_of(std::vector<std::size_t>{1});
  REQUIRE(plays_in_groups(alone));
  Simulation grouped(alone);
  Simulation batched(study.batch_of(std::vector<std::size_t>{0, 1}));
  grouped.step();
  batched.step();
  CHECK((bytes_of(grouped.results()[0]) == bytes_of(batched.results()[1])));
  if (grouped.all_failed()) return;
  const TraceStep ours = grouped.last_iteration(0);
  const TraceStep theirs = batched.last_iteration(1);
  CHECK((std::tie(ours.x, ours.direction, ours.played, ours.cost, ours.delay, ours.used) ==
         std::tie(theirs.x, theirs.direction, theirs.played, theirs.cost, theirs.delay, theirs.used)));
}

TEST_CASE("players in the lanes give the bits of a batch, for each method that allows them") {
  std::size_t methods = 0;
  for (const MethodType& type : builtins().methods()) {
    if (!type.allows_groups) continue;
    ++methods;
    check_groups_against_batch({"methods.0.type=" + type.name});
    check_groups_against_batch({"methods.0.type=" + type.name, R"(delays=[{"type": "uniform", "max": 40}])"});
  }
  CHECK(methods == 8);
}

TEST_CASE("players in the lanes give the bits of a batch, under any delay, clock and noise") {
  for (const std::string delay :
       {R"({"type": "none"})", R"({"type": "constant", "value": 7, "loss": 0.2})",
        R"({"type": "pareto", "scale": 3, "shape": 0.7})", R"({"type": "geometric", "mean": 9})",
        R"({"type": "power", "scale": 4, "exponent": 0.5, "heterogeneous": true})"}) {
    for (const std::string policy : {"oldest", "all", "latest"})
      check_groups_against_batch({"delays=[" + delay + "]", "methods.0.feedback=" + policy});
    check_groups_against_batch({"delays=[" + delay + "]", "methods.0.every=3"});
  }
  for (const std::string kind : {R"(noise_law={"type": "student", "degrees": 2})",
                                 R"(noise_law={"type": "relative"})", "noise_unit=spread"})
    check_groups_against_batch({"noise=0.01", kind, "cost_offset=3"});
  for (const std::string offset : {"1e305", "2e307"})
    check_groups_against_batch({"methods.0.type=gold", "cost_offset=" + offset});
}

TEST_CASE("players in the lanes give the bits of a batch, in any game and on every target") {
  on_every_target([] {
    for (const std::string change : {"game.slots=1", "game.slots=7", "game.slots=11", "game.smoothing=30",
                                     "game.smoothing=300", "game.cliques=0", "game.price_level=1000"})
      check_groups_against_batch({change, "game.buildings=9", "iterations=70"});
  });
  for (const std::string set : {"box", "ball", "simplex"}) {
    const std::string game =
        R"(game={"type": "quadratic-random", "players": 5, "dimension": 3, "set": ")" + set + "\"}";
    check_groups_against_batch({game});
    if (set == "simplex") check_groups_against_batch({game, "methods.0.mirror=entropic"});
  }
  check_groups_against_batch({R"json(game={"type": "formula", "cost": "(x[i] - sum(x) / 9 - 1) ** 2", "sets": [
      {"type": "box", "lower": [0], "upper": [1]}, {"type": "ball", "centre": [3], "radius": 0.5},
      {"type": "simplex", "dimension": 1}, {"type": "polytope", "rows": [[1], [-2]], "bounds": [4, -3]}]})json"});
}

/// It changes its threads at each save.
std::string bytes_on_threads(const Batch& batch) {
  std::string state;
  for (std::size_t count = 3;; count = count % 3 + 1) {
    const std::unique_ptr<Threads> threads = make_threads(count);
    REQUIRE(useful_threads(batch, count) == count);
    Simulation simulation(batch, *threads);
    if (!state.empty()) load_into(simulation, state);
    simulation.step(17);
    if (simulation.finished()) return bytes_of(simulation.results()[0]);
    state = state_of(simulation);
  }
}

TEST_CASE("threads that share a run change no bit of it, and may change at a checkpoint") {
  const std::vector<std::vector<std::string>> studies = {
      {"game.buildings=603", "game.slots=8"},
      {R"(game={"type": "cournot-random", "firms": 610, "intercept": 5, "slope": 0.01, "capacity": 4,
                "shared": ["sum(x) <= 200"]})",
       R"(methods=[{"type": "by-player", "each": [{"type": "robust"}, {"type": "two-point", "every": 2},
                                                  {"type": "random"}]}])"}};
  for (std::vector<std::string> changes : studies) {
    changes.insert(changes.end(),
                   {"iterations=65", "points_per_decade=1", R"(delays=[{"type": "uniform", "max": 9}])"});
    const Study study = study_of(kBuildingsInGroups, changes);
    CHECK((bytes_on_threads(study.batch_of(std::vector<std::size_t>{0})) ==
           bytes_of(run_batch(study.batch_of(std::vector<std::size_t>{0, 1}))[0])));
  }
}

TEST_CASE("threads pass on an exception, and go on working") {
  const std::unique_ptr<Threads> threads = make_threads(3);
  const auto fail = [](std::size_t part) {
    if (part == 2) throw std::runtime_error("the third part");
  };
  check_holds(message_of<std::runtime_error>([&] { threads->for_each_part(3, fail); }), {"third"});
  std::array<int, 3> calls = {};
  for (int round = 0; round < 1000; ++round)
    threads->for_each_part(3, [&](std::size_t part) { ++calls[part]; });
  CHECK(calls == std::array{1000, 1000, 1000});
}

TEST_CASE("a few runs are played one after another, and a user's method keeps its lane and its thread") {
  const auto jobs = [](const std::vector<std::string>& changes) {
    const Study study = study_of(kBuildingsInGroups, changes);
    return pack_jobs(study, pending_runs(study.plan, {}), 1, HUGE_VAL).size();
  };
  CHECK(jobs({"seeds=3"}) == 3);
  CHECK(jobs({"seeds=6"}) == 1);
  CHECK(jobs({"seeds=3", "methods.0.type=robust"}) == 1);

  MethodType copied = builtins().method("rpg");
  copied.make = method_with([](const Meddler&, const Round&, const Query&) {}).make;
  const Study own = with_method(copied, study_of(kBuildingsInGroups, {"game.buildings=120"}));
  const Batch batch = own.batch_of(std::vector<std::size_t>{0});
  CHECK_FALSE(plays_in_groups(batch));
  CHECK(useful_threads(batch, 2) == 1);
}

TEST_CASE("the ages of feedback add up exactly, beyond the whole numbers that a double has") {
  QueueTally tally;
  const Lanes origin = 1;
  const Lanes many = 0x1p25;
  const Lanes one = 1;
  tally.count_use({&origin, 1}, &many, 0x1p28 + 1);
  for (int i = 0; i < 4; ++i) tally.count_use({&origin, 1}, &one, 2);
  CHECK(tally.carried_ages[0] + tally.recent_ages[0] == 0x1p53 + 4);
}

}  // namespace
}  // namespace nashlag::test
