#include <csignal>
#include <sstream>

#include "core/simulation/batch.h"
#include "experiments/sweep/outputs.h"
#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

constexpr const char* kLog = "out/nashlag-store/runs.log";

/// Each line of the later table starts with that of the earlier one.
void check_same_columns(const Sandbox& box, const std::string& earlier, const std::string& later) {
  std::istringstream before(box.read(earlier));
  std::istringstream after(box.read(later));
  for (std::string line, longer; std::getline(before, line);) {
    CAPTURE(earlier, line);
    REQUIRE(std::getline(after, longer));
    CHECK((longer + ",").starts_with(line + ","));
  }
  CHECK(after.peek() == EOF);
}

TEST_CASE("after a signal, the same command goes on from the stored runs") {
  const Sandbox box;
  REQUIRE(box.run("whole", kLonger).status == 0);
  for (const int signal : {SIGINT, SIGTERM, SIGKILL}) {
    const std::string out = std::to_string(signal);
    const pid_t job = box.start(Sandbox::run_words(out, kLonger + Words{"--threads", "1"}));
    box.await_stored_runs(out);
    kill(job, signal);
    const Outcome stopped = box.wait(job);
    CHECK(stopped.status == (signal == SIGKILL ? 128 + SIGKILL : 1));
    if (signal != SIGKILL) check_holds(stopped.err, {"the same command goes on"});
    const std::size_t stored = box.stored_runs(out);
    CHECK(stored >= 8);
    REQUIRE(box.run(out, kLonger).status == 0);
    CHECK(box.manifest(out, "runs_reused") == stored);
    CHECK(box.manifest(out, "runs_computed") > 0);
    CHECK((box.tables(out) == box.tables("whole")));
  }
}

TEST_CASE("a write that a kill cut short keeps its whole records") {
  const Sandbox box;
  REQUIRE(box.run("out").status == 0);
  const std::string tables = box.tables("out");
  const std::string log = box.read(kLog);
  const std::size_t record = log.size() / 40;
  for (const std::size_t cut : {std::size_t{3}, 6 * record - 1, 6 * record, 6 * record + 3, log.size() - 1}) {
    CAPTURE(cut);
    const std::size_t whole = cut / record;
    box.write(kLog, log.substr(0, cut));
    CHECK(box.stored_runs("out") == whole);
    REQUIRE(box.run("out").status == 0);
    CHECK(box.manifest("out", "runs_reused") == whole);
    CHECK(box.stored_runs("out") == 40);
    CHECK((box.tables("out") == tables));
  }
}

TEST_CASE("after a full disk, the same command goes on") {
  const Sandbox box;
  REQUIRE(box.run("whole").status == 0);
  const Outcome full = box.call(Sandbox::run_words("out"), {"prlimit", "--fsize=70000"});
  CHECK(full.status == 1);
  check_holds(full.err, {"cannot write", "runs.log", "the same command goes on"});
  REQUIRE(box.run("out").status == 0);
  CHECK(box.manifest("out", "runs_reused") >= 16);
  CHECK((box.tables("out") == box.tables("whole")));
}

TEST_CASE("a write that fails only when its file is closed is an error, and leaves no short table") {
  const Sandbox box;
  const auto over_quota = [](const std::string& mark) { return kFaultyDisk + Words{"OVER_QUOTA=" + mark}; };
  for (const auto& [mark, file] :
       {std::pair("cell,game,method,delay,seed", "runs.csv"), {"\xF5nlrun3", "runs.log"}}) {
    const Outcome outcome = box.call(Sandbox::run_words(file), over_quota(mark));
    CHECK(outcome.status == 1);
    check_holds(outcome.err, {"cannot write", file, "quota"});
    CHECK_FALSE(box.has(std::string(file) + "/runs.csv"));
  }
  CHECK(box.call({"list"}, over_quota("GAMES")).status == 1);
  CHECK(box.call({"init", "mine"}, over_quota("{")).status == 1);
  CHECK(box.call({"init", "mine"}).status == 0);
}

TEST_CASE("a damaged record is named, and it alone is recomputed") {
  const Sandbox box;
  REQUIRE(box.run("out").status == 0);
  const std::string tables = box.tables("out");
  std::string log = box.read(kLog);
  log[log.size() / 2 + 100] ^= 1;
  box.write(kLog, log);
  check_holds(box.run("out").err, {"runs.log", "the record of cell", "damaged"});
  CHECK(box.manifest("out", "runs_computed") == 1);
  CHECK((box.tables("out") == tables));
  CHECK(box.run("out").err.find("damaged") == std::string::npos);
}

TEST_CASE("two jobs on one folder take turns") {
  const Sandbox box;
  const pid_t first = box.start(Sandbox::run_words("out", kLonger));
  box.await_stored_runs("out");
  CHECK(box.run("out", kLonger).status == 0);
  CHECK(box.wait(first).status == 0);
  CHECK(box.manifest("out", "runs_reused") == 1600);
}

TEST_CASE("files that are not ours are never overwritten") {
  const Sandbox box;
  box.write("taken/runs.csv", "mine");
  const Outcome refused = box.run("taken");
  CHECK(refused.status == 2);
  check_holds(refused.err, {"runs.csv", "not written by nashlag"});
  CHECK(box.read("taken/runs.csv") == "mine");

  box.write("out/figures/distance.png", "mine");
  REQUIRE(box.call({"run", "study.json", "--out", "out"}).status == 0);
  box.write("out/figures/style.gp", box.read("out/figures/style.gp") + "# edited\n");
  REQUIRE(box.call({"run", "study.json", "--out", "out", "--set", "seeds=2"}).status == 0);
  CHECK(box.read("out/figures/distance.png") == "mine");
  CHECK(box.read("out/figures/style.gp").ends_with("# edited\n"));

  box.write("results/README.md", "mine");
  CHECK(box.call({"reproduce"}).status == 2);
  CHECK(box.read("results/README.md") == "mine");
}

TEST_CASE("a newer format is refused") {
  const Sandbox box;
  box.write("out/nashlag-store/plan.json", R"({"format_version": 999})");
  for (const Outcome& outcome : {box.run("out"), box.call({"report", "out"})}) {
    CHECK(outcome.status == 2);
    check_holds(outcome.err, {"format_version = 999"});
  }
}

/// tests/data/format-1 is the output of its study.json under the first release. It never changes.
TEST_CASE("results stored in format 1 open whole, and are computed again to within rounding") {
  const Sandbox box;
  std::filesystem::copy(NASHLAG_SOURCE "/tests/data/format-1", box.path("old"),
                        std::filesystem::copy_options::recursive);
  REQUIRE(box.call({"merge", "old", "--out", "opened"}).status == 0);
  check_same_columns(box, "old/runs.csv", "opened/runs.csv");
  CHECK(box.csv("opened/actions.csv").empty());
  REQUIRE(box.call({"report", "opened"}).status == 0);
  check_holds(box.read("opened/report.html"), {"stored in format 1, without their actions"});
  const std::string log = box.read("old/nashlag-store/runs.log");
  REQUIRE(box.call({"run", "old/study.json", "--no-report", "--out", "old"}).status == 0);
  CHECK(box.read("old/nashlag-store/runs.log").starts_with(log));
  CHECK_FALSE(box.csv("old/actions.csv").empty());
  std::vector<CsvRecord> fresh = box.csv("old/runs.csv");
  for (const CsvRecord& run : box.csv("opened/runs.csv")) {
    for (const auto& [column, text] : run) {
      const std::string& now = fresh.at(std::stoul(run.at("cell")))[column];
      CAPTURE(run.at("cell"), column, text, now);
      if (column != "game" && column != "average_distance" && now != text)
        CHECK(std::abs(std::stod(now) - std::stod(text)) < 1e-10);
    }
  }
}

/// Each folder is the output of its study.json when that format was new. It never changes.
TEST_CASE("results stored in formats 2 and 3 open whole") {
  for (const std::string format : {"format-2", "format-3"}) {
    CAPTURE(format);
    const Sandbox box;
    std::filesystem::copy(NASHLAG_SOURCE "/tests/data/" + format, box.path("old"),
                          std::filesystem::copy_options::recursive);
    REQUIRE(box.call({"merge", "old", "--out", "opened"}).status == 0);
    for (const std::string table : {"runs.csv", "curves.csv", "actions.csv", "players.csv"})
      check_same_columns(box, "old/" + table, "opened/" + table);
    CHECK(box.read("opened/figures/path.csv") == box.read("old/path.csv"));
  }
}

/// Whoever changes a bit raises the version, and replaces these tables by fresh ones. What is measured from the
/// equilibrium may differ a little between versions of Eigen.
TEST_CASE("one numerics version always gives the same play") {
  const std::set<std::string> from_equilibrium = {"distance",      "base_distance", "average_distance",
                                                  "potential_gap", "exponent",      "final_gap_share"};
  const Sandbox box;
  const std::string data = NASHLAG_SOURCE "/tests/data/";
  for (const auto& [study, suffix] :
       {std::pair("format-1/study.json", ""), {"own-methods.json", "-own-methods"}}) {
    REQUIRE(box.call({"run", data + study, "--no-report", "--out", "out"}).status == 0);
    const std::vector<CsvRecord> before =
        box.csv(fmt::format("{}numerics-{}{}.csv", data, kNumericsVersion, suffix));
    const std::vector<CsvRecord> now = box.csv("out/runs.csv");
    REQUIRE(now.size() == before.size());
    for (std::size_t row = 0; row < now.size(); ++row) {
      for (const auto& [column, text] : before[row]) {
        CAPTURE(study, row, column);
        if (now[row].at(column) == text) continue;
        REQUIRE(from_equilibrium.contains(column));
        CHECK(std::abs(std::stod(now[row].at(column)) - std::stod(text)) < 1e-9);
      }
    }
  }
}

TEST_CASE("the digest that keys the runs follows every edit of a game or a method") {
  const Sandbox box;
  const auto digest_in = [&](const std::string& source) {
    box.call({}, {"sh", "-c", R"(cmake -DSOURCE="$1" -DOUT=digest -P "$2/cmake/source_digest.cmake")", "sh",
                  source, NASHLAG_SOURCE});
    return box.read("digest");
  };
  check_holds(digest_in(NASHLAG_SOURCE), {digest_of_sources()});
  std::set<std::string> digests;
  for (const auto& [file, text] :
       {std::pair("core/games/a.cpp", "1"), {"core/games/a.cpp", "2"}, {"baselines/b.h", "1"}}) {
    box.write(std::string("tree/") + file, text);
    digests.insert(digest_in(box.path("tree")));
  }
  CHECK(digests.size() == 3);
}

}  // namespace
}  // namespace nashlag::test
