#include <fmt/ranges.h>

#include "experiments/run/control_group.h"
#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

GroupLimits limits_with(const std::string& membership, const std::map<std::string, std::string>& files) {
  const Sandbox box;
  box.write("proc/self/cgroup", membership);
  for (const auto& [name, text] : files) box.write("sys/fs/cgroup/" + name, text + "\n");
  return control_group_limits(box.path());
}

TEST_CASE("version 1 control groups limit cores and memory, under either name of their folder") {
  for (const std::string folder : {"cpu", "cpu,cpuacct"}) {
    const GroupLimits limits = limits_with("5:cpuset:/other\n4:cpu,cpuacct:/job/step\n3:memory:/job\n0::/\n",
                                           {{folder + "/job/cpu.cfs_quota_us", "150000"},
                                            {folder + "/job/cpu.cfs_period_us", "100000"},
                                            {folder + "/job/step/cpu.cfs_quota_us", "-1"},
                                            {folder + "/job/step/cpu.cfs_period_us", "100000"},
                                            {"memory/job/memory.limit_in_bytes", "4000000"}});
    CHECK(limits.cores == 1.5);
    CHECK(limits.bytes == 4e6);
  }
}

TEST_CASE("version 2 control groups limit them too, by the least of all levels") {
  const GroupLimits limits = limits_with("0::/job/step\n", {{"cpu.max", "300000 100000"},
                                                            {"job/cpu.max", "max 100000"},
                                                            {"job/memory.max", "9000000"},
                                                            {"job/step/memory.max", "max"},
                                                            {"job/step/memory.high", "2000000"}});
  CHECK(limits.cores == 3);
  CHECK(limits.bytes == 2e6);
  CHECK(limits_with("0::/\n", {}).cores == HUGE_VAL);
}

TEST_CASE("OMP_NUM_THREADS sets the threads, unless --threads does") {
  const Sandbox box;
  REQUIRE(box.call(Sandbox::run_words("out"), {"env", "OMP_NUM_THREADS=3,1"}).status == 0);
  CHECK(box.manifest("out", "threads") == 3);
  REQUIRE(box.call(Sandbox::run_words("out", {"--threads", "1"}), {"env", "OMP_NUM_THREADS=3"}).status == 0);
  CHECK(box.manifest("out", "threads") == 1);
}

TEST_CASE("what a control group already uses is not free, but for its cache of files") {
  CHECK(
      limits_with("0::/job/step\n",
                  {{"job/memory.max", "9000"},
                   {"job/memory.current", "8000"},
                   {"job/memory.stat", "anon 4500\nfile 3500\nshmem 500\ninactive_file 2000\nactive_file 1000"},
                   {"job/step/memory.max", "6000"},
                   {"job/step/memory.current", "1000"}})
          .bytes == 4000);
  CHECK(
      limits_with("3:memory:/job\n", {{"memory/job/memory.limit_in_bytes", "9000"},
                                      {"memory/job/memory.usage_in_bytes", "8000"},
                                      {"memory/job/memory.stat", "inactive_file 10\ntotal_inactive_file 2000"}})
          .bytes == 3000);
  CHECK(limits_with("0::/\n", {{"memory.high", "1000"}, {"memory.current", "1500"}}).bytes == 0);
}

TEST_CASE("OMP_THREAD_LIMIT caps all threads") {
  const Sandbox box;
  REQUIRE(box.call(Sandbox::run_words("out", {"--threads", "5"}), {"env", "OMP_THREAD_LIMIT=2"}).status == 0);
  CHECK(box.manifest("out", "threads") == 2);
}

TEST_CASE("gnuplot may use every core, though OpenMP binds the thread that starts it") {
  const Sandbox box;
  box.write("bin/gnuplot", "#!/bin/sh\ngrep Cpus_allowed_list /proc/self/status > \"$NOTE\"\nexit 1\n");
  std::filesystem::permissions(box.path("bin/gnuplot"), std::filesystem::perms::owner_all);
  for (const std::string binding : {"false", "true"}) {
    box.call({"run", "study.json"}, {"env", "PATH=" + box.path("bin:/usr/bin").string(),
                                     "OMP_PROC_BIND=" + binding, "NOTE=" + box.path(binding).string()});
  }
  check_holds(box.read("true"), {"Cpus_allowed_list", box.read("false")});
}

#ifndef NASHLAG_SANITIZED
TEST_CASE("a thread that cannot start is no failure of a run") {
  const Sandbox box;
  box.write("study.json",
            R"({"game": {"type": "thermal-random", "buildings": 100, "slots": 4}, "iterations": 50,
                              "seeds": 1, "methods": [{"type": "rpg", "awake": 0.9}]})");
  const Outcome outcome = box.call(Sandbox::run_words("out", {"--threads", "2"}),
                                   {"sh", "-c", R"(ulimit -s 4000000; ulimit -v 2000000; exec "$@")", "sh"});
  CHECK(outcome.status == 1);
  check_holds(outcome.err, {"cannot start a thread"});
  REQUIRE(box.run("out").status == 0);
  CHECK(box.csv("out/runs.csv").at(0).at("status") == "ok");
}
#endif

TEST_CASE("a table that is too large for the memory is refused before it is read") {
  const Sandbox box;
  const std::vector table(300, std::vector(300, 1));
  box.write("game.json", fmt::format(R"({{"type": "finite", "payoffs": [{0}, {0}]}})", table));
  box.write("game.nfg", fmt::format(R"(NFG 1 R "" {{ "a" "b" }} {{ 300 300 }} {})",
                                    fmt::join(std::vector(180'000, 1), " ")));
  for (const std::string file : {"game.json", "game.nfg"}) {
    const Outcome outcome = box.run("out", {"--set", "game=" + file, "--memory", "50M"});
    CHECK(outcome.status == 2);
    check_holds(outcome.err, {file, "raise --memory"});
  }
}

}  // namespace
}  // namespace nashlag::test
