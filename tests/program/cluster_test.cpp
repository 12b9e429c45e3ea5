#include <csignal>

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

#ifdef NASHLAG_HAS_MPI

/// On loopback only. Open MPI keeps memory at exit, which is not ours to report.
const Words kThreeRanks = {"env",
                           "ASAN_OPTIONS=detect_leaks=0",
                           "mpirun",
                           "--allow-run-as-root",
                           "--oversubscribe",
                           "--bind-to",
                           "none",
                           "--mca",
                           "pml",
                           "ob1",
                           "--mca",
                           "btl",
                           "self,tcp",
                           "--mca",
                           "btl_tcp_if_include",
                           "lo",
                           "--mca",
                           "oob_tcp_if_include",
                           "lo",
                           "-n",
                           "3"};

TEST_CASE("MPI ranks give the same bytes, also after one is killed") {
  const Sandbox box;
  REQUIRE(box.run("whole", kLonger).status == 0);
  REQUIRE(box.call(Sandbox::run_words("ranks", kLonger + Words{"--threads", "2"}), kThreeRanks).status == 0);
  CHECK(box.manifest("ranks", "ranks") == 3);
  CHECK((box.tables("ranks") == box.tables("whole")));

  const Words noting_ids =
      kThreeRanks + Words{"sh", "-c", R"(echo $$ > "rank-$OMPI_COMM_WORLD_RANK"; exec "$@")", "sh"};
  const pid_t job = box.start(Sandbox::run_words("killed", kLonger), noting_ids);
  box.await_stored_runs("killed");
  kill(std::stoi(box.read("rank-2")), SIGKILL);
  CHECK(box.wait(job).status != 0);
  REQUIRE(box.call(Sandbox::run_words("killed", kLonger), kThreeRanks).status == 0);
  CHECK(box.manifest("killed", "runs_reused") >= 8);
  CHECK((box.tables("killed") == box.tables("whole")));
}

TEST_CASE("bad input under MPI is reported once, with status 2") {
  const Sandbox box;
  const Outcome outcome = box.call(Sandbox::run_words("out", {"--set", "seeds=0"}), kThreeRanks);
  CHECK(outcome.status == 2);
  check_holds(outcome.err, {"seeds = 0"});
  CHECK(outcome.err.find("seeds = 0") == outcome.err.rfind("seeds = 0"));
}

#endif

}  // namespace
}  // namespace nashlag::test
