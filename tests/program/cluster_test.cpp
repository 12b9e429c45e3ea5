#include <csignal>

#include "experiments/run/machine.h"
#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

TEST_CASE("merged shards are the whole study, and a missing or foreign one is named") {
  const Sandbox box;
  REQUIRE(box.run("whole").status == 0);
  double computed = 0;
  for (const std::string shard : {"0", "1", "2"}) {
    REQUIRE(box.run(shard, {"--shard", shard + "/3"}).status == 0);
    computed += box.manifest(shard, "runs_computed");
  }
  CHECK(computed == 40);
  REQUIRE(box.run("other", {"--shard", "1/3", "--set", "iterations=100"}).status == 0);
  for (const auto& [middle, message] : {std::pair("0", "shard 1/3"),
                                        {"other", "different studies: they differ in iterations"},
                                        {"nowhere", "no stored results"}}) {
    const Outcome outcome = box.call({"merge", "0", middle, "2", "--out", "merged"});
    CHECK(outcome.status == 2);
    check_holds(outcome.err, {message});
    CHECK_FALSE(box.has("merged"));
  }
  REQUIRE(box.call({"merge", "2", "0", "1", "--out", "merged"}).status == 0);
  CHECK((box.tables("merged") == box.tables("whole")));
  CHECK(box.has("merged/report.html"));
  REQUIRE(box.run("merged").status == 0);
  CHECK(box.manifest("merged", "runs_computed") == 0);
}

TEST_CASE("one task of any launcher runs without MPI, and without a warning") {
  const Sandbox box;
  // Open MPI ends the process if it is started with these.
  const Outcome outcome = box.call(Sandbox::run_words("out"),
                                   {"env", "PMI_SIZE=1", "PMI_RANK=0", "SLURM_JOBID=1", "SLURM_STEP_ID=0",
                                    "SLURM_NODELIST=localhost", "SLURM_STEP_NUM_TASKS=1"});
  CHECK(outcome.status == 0);
  CHECK(outcome.err.find("warning") == std::string::npos);
}

TEST_CASE("tasks that MPI does not join are told so, unless each has its shard") {
  const Sandbox box;
  const Words srun = {"env", "SLURM_STEP_NUM_TASKS=2", "SLURM_PROCID=1", "SLURM_STEP_TASKS_PER_NODE=2",
                      "SLURM_CPUS_ON_NODE=2"};
  check_holds(box.call(Sandbox::run_words("alone"), srun).err, {"task 1 of 2 runs alone", "--shard"});
  CHECK(box.manifest("alone", "threads") == 1);
  const Outcome sharded = box.call(Sandbox::run_words("shard", {"--shard", "1/2"}), srun);
  CHECK(sharded.err.find("warning") == std::string::npos);
  CHECK(box.manifest("shard", "runs_computed") == 16);
}

#ifdef NASHLAG_HAS_MPI

TEST_CASE("tasks under a protocol of Slurm's that this MPI lacks run alone") {
  const Sandbox box;
  const Outcome outcome =
      box.call(Sandbox::run_words("out"),
               {"env", "ASAN_OPTIONS=detect_leaks=0", "PMI_SIZE=2", "PMI_RANK=1", "SLURM_JOBID=1",
                "SLURM_STEP_ID=0", "SLURM_NODELIST=localhost", "SLURM_STEP_NUM_TASKS=2", "SLURM_PROCID=1"});
  CHECK(outcome.status == 0);
  check_holds(outcome.err, {"task 1 of 2 runs alone"});
  CHECK(box.manifest("out", "runs_computed") == 40);
}

TEST_CASE("MPI ranks share both stages of a tuned study") {
  const Sandbox box;
  const Words tuned = {"--set", "tune.seeds=200", "--set", R"(vary={"game.slope": [1, 2]})"};
  REQUIRE(box.run("whole", tuned).status == 0);
  REQUIRE(box.call(Sandbox::run_words("ranks", tuned), kThreeRanks).status == 0);
  CHECK(box.csv("ranks/tuned_runs.csv").size() == 1600);
  CHECK((box.tables("ranks") == box.tables("whole")));
}

TEST_CASE("MPI ranks give the same bytes, also after one is killed") {
  const Sandbox box;
  REQUIRE(box.run("whole", kLonger).status == 0);
  REQUIRE(box.call(Sandbox::run_words("ranks", kLonger + Words{"--threads", "2"}), kThreeRanks).status == 0);
  CHECK(box.manifest("ranks", "ranks") == 3);
  CHECK((box.tables("ranks") == box.tables("whole")));

  const pid_t job = box.start(Sandbox::run_words("killed", kLonger), kThreeRanks + kNotingIds);
  box.await_stored_runs("killed");
  kill(std::stoi(box.read("rank-2")), SIGKILL);
  CHECK(box.wait(job).status != 0);
  REQUIRE(box.call(Sandbox::run_words("killed", kLonger), kThreeRanks).status == 0);
  CHECK(box.manifest("killed", "runs_reused") >= 8);
  CHECK((box.tables("killed") == box.tables("whole")));
}

/// Appends these words to each rank's command, with $R for its rank.
Words with_own(const std::string& words) {
  return kThreeRanks + Words{"sh", "-c", R"(R=$OMPI_COMM_WORLD_RANK; exec "$@" )" + words, "sh"};
}

TEST_CASE("ranks follow their own shard and folder, and those that agree work together") {
  const Sandbox box;
  const Words run = {"run", "study.json", "--no-report"};
  REQUIRE(box.run("whole").status == 0);
  REQUIRE(box.call(run, with_own("--shard $((R % 2))/2 --out part-$((R % 2))")).status == 0);
  CHECK(box.manifest("part-0", "ranks") == 2);
  CHECK(box.manifest("part-1", "ranks") == 1);
  REQUIRE(box.call({"merge", "part-0", "part-1", "--no-report", "--out", "merged"}).status == 0);
  CHECK((box.tables("merged") == box.tables("whole")));

  const Outcome crowded = box.call(run, with_own("--shard $R/3 --out one"));
  CHECK(crowded.status == 2);
  check_holds(crowded.err, {"different --shard but the same --out"});
  CHECK_FALSE(box.has("one"));
  const Outcome unequal = box.call(run, with_own("--set seeds=$((5 + R)) --out whole"));
  CHECK(unequal.status != 0);
  check_holds(unequal.err, {"than rank 0"});
}

TEST_CASE("ranks that are bound to the same cores share them") {
  const Sandbox box;
  REQUIRE(box.call(Sandbox::run_words("out"), Words{"env", "-u", "OMP_NUM_THREADS"} + kThreeRanks).status == 0);
  CHECK(box.manifest("out", "threads") == static_cast<double>(share_of_cores({3, 3})));
  CHECK(share_of_cores({3, 3}) <= std::max<std::size_t>(bound_cores() / 3, 1));
}

TEST_CASE("bad input under MPI is reported once, with status 2") {
  const Sandbox box;
  const Outcome outcome = box.call(Sandbox::run_words("out", {"--set", "seeds=0"}), kThreeRanks);
  CHECK(outcome.status == 2);
  check_holds(outcome.err, {"seeds = 0"});
  CHECK(outcome.err.find("seeds = 0") == outcome.err.rfind("seeds = 0"));
}

#endif

TEST_CASE("a cost of -0 is written alike by a run and by a merge") {
  const Sandbox box;
  const Words limited = {"--set", "game.costs=[0.1, 0.9]", "--set", R"(game.shared=["sum(x) <= 0.5"])",
                         "--set", "iterations=10"};
  REQUIRE(box.run("whole", limited).status == 0);
  REQUIRE(box.call({"merge", "whole", "--no-report", "--out", "merged"}).status == 0);
  CHECK((box.tables("merged") == box.tables("whole")));
}

}  // namespace
}  // namespace nashlag::test
