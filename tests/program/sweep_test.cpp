#include <sched.h>

#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

TEST_CASE("tables are the same bytes whatever the threads, lanes, SIMD target or history") {
  const Sandbox box;
  REQUIRE(box.run("one", {"--threads", "1"}).status == 0);
  REQUIRE(box.run("grown", {"--set", "seeds=[3,1]"}).status == 0);
  for (const auto& [out, more] : std::map<std::string, Words>{{"many", {"--threads", "13"}},
                                                              {"portable", {"--simd", "portable"}},
                                                              {"cramped", {"--memory", "0.37M"}},
                                                              {"grown", {}}}) {
    CAPTURE(out);
    REQUIRE(box.run(out, more).status == 0);
    CHECK((box.tables(out) == box.tables("one")));
  }
}

TEST_CASE("only what is new is computed") {
  const Sandbox box;
  const auto computed = [&](const Words& more) {
    REQUIRE(box.run("out", more).status == 0);
    return box.manifest("out", "runs_computed");
  };
  CHECK(computed({}) == 40);
  CHECK(computed({}) == 0);
  CHECK(box.manifest("out", "runs_reused") == 40);
  CHECK(computed({"--set", "seeds=6"}) == 8);
  CHECK(computed({"--set", "methods.0.step.scale=[4,3,2,1]"}) == 10);
  CHECK(computed({"--set", "methods.1.label=other", "--set", "game.label=duopoly", "--set", "name=again",
                  "--set", "methods.1.step.offset=1e3"}) == 0);
  CHECK(computed({"--set", "game.slope=1.01"}) == 40);
}

TEST_CASE("an edited series reuses nothing") {
  const Sandbox box;
  const Words measured = {"--set", R"(delays=[{"type": "measured", "values": {"csv": "d.csv", "column": 1}}])"};
  for (const auto& [file, computed] : {std::pair("1\n5\n", 20), {"lag\r\n1.0\r\n5\r\n", 0}, {"1\n6\n", 20}}) {
    box.write("d.csv", file);
    REQUIRE(box.run("out", measured).status == 0);
    CHECK(box.manifest("out", "runs_computed") == computed);
  }
}

TEST_CASE("an invalid cell or a failed run is reported and counted, and stops no other") {
  const Sandbox box;
  const Outcome outcome = box.call({"run", "study.json", "--out", "out", "--set",
                                    "methods.1.radius.scale=[1,9]", "--set", "cost_offset=[0,1e300]"});
  CHECK(outcome.status == 0);
  check_holds(outcome.err, {"is invalid", "radius.max", "failed: no longer finite"});
  std::map<std::string, int> statuses;
  for (CsvRecord& run : box.csv("out/runs.csv")) {
    ++statuses[run["status"]];
    CHECK(run["distance"].empty() == (run["status"] != "ok"));
  }
  CHECK(statuses == std::map<std::string, int>{{"failed", 10}, {"invalid", 20}, {"ok", 70}});
  CHECK(box.csv("out/cells.csv")[13]["runs_failed"] == "5");
  check_holds(box.read("out/figures/distance.gp"), {"Left out: 30 runs"});
}

TEST_CASE("a study with no valid cell exits 2 and writes nothing") {
  const Sandbox box;
  const Outcome outcome = box.run("out", {"--set", R"(methods=[{"type": "rpg", "radius": {"scale": 9}}])"});
  CHECK(outcome.status == 2);
  check_holds(outcome.err, {"study.json", "no cell can run", "player 0"});
  CHECK_FALSE(box.has("out"));
}

TEST_CASE("play that jumps about is noticed, and calm play is not") {
  const Sandbox box;
  const Words thermal = {"--set", "game=" NASHLAG_SOURCE "/experiments/games/thermal20.json", "--set",
                         R"(methods=[{"type": "rpg"}])"};
  CHECK(box.run("out", thermal).err.find("jumps") == std::string::npos);
  check_holds(box.run("out", thermal + Words{"--set", "methods.0.step.scale=8"}).err,
              {"jumps about", "lower step.scale"});
}

TEST_CASE("a dry run lists the cells and their coverage, and writes nothing") {
  const Sandbox box;
  const Outcome outcome = box.run("out", {"--dry-run"});
  check_holds(outcome.out, {"cell 0 (cournot, rpg step.scale=1, uniform 20): covered",
                            "gold, 2k^0.5): not covered: needs 2 step exponent", "40 runs", "estimated time",
                            "estimated memory"});
  CHECK_FALSE(box.has("out"));
}

TEST_CASE("more threads than cores draws a warning") {
  const Sandbox box;
  check_holds(
      box.call(Sandbox::run_words("out", {"--threads", "2"}), {"taskset", "-c", std::to_string(sched_getcpu())})
          .err,
      {"2 threads", "only 1 core"});
}

}  // namespace
}  // namespace nashlag::test
