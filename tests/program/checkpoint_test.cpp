#include <csignal>
#include <thread>

#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

namespace fs = std::filesystem;

/// Three batches of long runs, with feedback in flight in each kind of queue. The first one's state has several
/// pieces.
#ifdef NASHLAG_SANITIZED
const std::string kHorizon = "iterations=2e5";
#else
const std::string kHorizon = "iterations=1e6";
#endif
const Words kLongRuns = {
    "--set",
    kHorizon,
    "--set",
    "seeds=8",
    "--set",
    R"(methods=[{"type": "rpg"}])",
    "--set",
    R"(delays=[{"type": "uniform", "max": 2e4}, {"type": "constant", "value": 50}, {"type": "pareto", "scale": 3, "shape": 1}])"};
const Words kOften = {"--checkpoint-every", "0.01"};
const Words kOneThread = {"--threads", "1"};

std::vector<std::string> checkpoints_in(const Sandbox& box, const std::string& out) {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& file : fs::directory_iterator(box.path(out + "/nashlag-store/checkpoints"), ignored)) {
    if (file.path().extension() == ".checkpoint") names.push_back(file.path().lexically_relative(box.path()));
  }
  return names;
}

void await_checkpoints(const Sandbox& box, const std::string& out, std::size_t count = 1) {
  for (int looks = 0; checkpoints_in(box, out).size() < count; ++looks) {
    REQUIRE(looks < 60'000);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

/// Returns the name of the one checkpoint that it leaves.
std::string stop_early(const Sandbox& box, const std::string& out, int signal) {
  const pid_t job = box.start(Sandbox::run_words(out, kLongRuns + kOften + kOneThread));
  await_checkpoints(box, out);
  kill(job, signal);
  const Outcome stopped = box.wait(job);
  if (signal != SIGKILL) check_holds(stopped.err, {"checkpoints hold 8 runs in flight"});
  REQUIRE(checkpoints_in(box, out).size() == 1);
  return checkpoints_in(box, out)[0];
}

TEST_CASE("a job that is stopped or killed goes on inside its runs, on other threads, to the same bytes") {
  const Sandbox box;
  REQUIRE(box.run("whole", kLongRuns + Words{"--checkpoint-every", "0"}).status == 0);
  for (const int signal : {SIGUSR1, SIGKILL}) {
    const std::string out = std::to_string(signal);
    stop_early(box, out, signal);
    const Outcome resumed = box.run(out, kLongRuns + Words{"--threads", "5"});
    check_holds(resumed.err, {"resuming 8 runs from checkpoints"});
    CHECK(resumed.err.find("ignored") == std::string::npos);
    CHECK(box.manifest(out, "runs_resumed") == 8);
    CHECK((box.tables(out) == box.tables("whole")));
    CHECK_FALSE(box.has(out + "/nashlag-store/checkpoints"));
  }
}

TEST_CASE("a checkpoint is used although some of its runs have been done since") {
  const Sandbox box;
  REQUIRE(box.run("whole", kLongRuns).status == 0);
  const std::string name = stop_early(box, "out", SIGTERM);
  check_holds(box.run("out", kLongRuns + Words{"--set", "seeds=3"}).err, {name, "another study"});
  const Outcome resumed = box.run("out", kLongRuns);
  CHECK(resumed.err.find("ignored") == std::string::npos);
  CHECK(box.manifest("out", "runs_resumed") == 5);
  CHECK(box.manifest("out", "runs_computed") == 15);
  CHECK((box.tables("out") == box.tables("whole")));
}

TEST_CASE("the batches of equal cells get a checkpoint each") {
  const Sandbox box;
  const Words twins =
      kLongRuns + Words{"--set", R"(delays=[{"type": "none"}, {"type": "none"}])", "--threads", "2"};
  const pid_t job = box.start(Sandbox::run_words("out", twins + kOften + Words{"--set", "iterations=2e9"}));
  await_checkpoints(box, "out", 2);
  kill(job, SIGTERM);
  const Outcome stopped = box.wait(job);
  check_holds(stopped.err, {"checkpoints hold 16 runs in flight"});
  CHECK(stopped.err.find("could not be saved") == std::string::npos);
}

TEST_CASE("a signal saves the runs in flight, unless checkpoints are off") {
  const Sandbox box;
  for (const std::string every : {"3600", "0"}) {
    // Runs of gold fail at once here, and so show that the threads have begun.
    const pid_t job = box.start(Sandbox::run_words(
        every, {"--checkpoint-every", every, "--threads", "2", "--set", "iterations=2e9", "--set", "seeds=8",
                "--set", "cost_offset=1e307", "--set", R"(delays=[{"type": "none"}])", "--set",
                R"(methods=[{"type": "rpg"}, {"type": "gold"}])"}));
    box.await_stored_runs(every);
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    kill(job, SIGINT);
    check_holds(box.wait(job).err,
                {every == "0" ? "those in flight restart" : "checkpoints hold 8 runs in flight"});
    CHECK(checkpoints_in(box, every).size() == (every == "0" ? 0 : 1));
  }
  for (const char* bad : {"-1", "soon", "nan", "1e999"}) {
    const Outcome refused = box.run("bad", {std::string("--checkpoint-every=") + bad});
    CHECK(refused.status == 2);
    check_holds(refused.err, {"--checkpoint-every", "seconds"});
  }
}

TEST_CASE("a damaged or foreign checkpoint is named and ignored") {
  const Sandbox box;
  const std::string name = stop_early(box, "out", SIGTERM);
  const std::string sound = box.read(name);
  const Outcome other = box.run("out");
  CHECK(other.status == 0);
  check_holds(other.err, {name, "another study"});
  CHECK(box.read(name) == sound);

  std::string flipped = sound;
  flipped[sound.size() / 2] ^= 1;
  const std::string stem = "out/nashlag-store/checkpoints/";
  box.write(name, flipped);
  box.write(stem + "short.checkpoint", sound.substr(0, sound.size() - 1));
  box.write(stem + "empty.checkpoint", "");
  check_holds(box.run("out", kLongRuns).err,
              {name + ": this checkpoint is damaged", "short.checkpoint", "empty.checkpoint"});
  CHECK(box.manifest("out", "runs_resumed") == 0);
  REQUIRE(box.run("whole", kLongRuns).status == 0);
  CHECK((box.tables("out") == box.tables("whole")));
}

TEST_CASE("a checkpoint that cannot be written draws a warning, and the runs go on") {
  const Sandbox box;
  box.write("out/nashlag-store/checkpoints", "a file in the folder's place");
  const Outcome outcome = box.run("out", kLongRuns + kOften);
  CHECK(outcome.status == 0);
  check_holds(outcome.err, {"a checkpoint could not be saved"});
}

#ifdef NASHLAG_HAS_MPI
TEST_CASE("a signal to any MPI rank saves the runs of all, and any number of ranks goes on") {
  const Sandbox box;
  REQUIRE(box.run("whole", kLongRuns).status == 0);
  for (const std::string rank : {"0", "2"}) {
    const pid_t job =
        box.start(Sandbox::run_words(rank, kLongRuns + kOften + kOneThread), kThreeRanks + kNotingIds);
    await_checkpoints(box, rank, 2);
    kill(std::stoi(box.read("rank-" + rank)), SIGTERM);
    check_holds(box.wait(job).err, {"stopped after", "checkpoints hold"});
    const Outcome resumed =
        box.call(Sandbox::run_words(rank, kLongRuns + kOneThread), rank == "0" ? kThreeRanks : Words());
    CHECK(resumed.status == 0);
    CHECK(resumed.err.find("ignored") == std::string::npos);
    CHECK(box.manifest(rank, "runs_resumed") >= 8);
    CHECK((box.tables(rank) == box.tables("whole")));
  }
}
#endif

}  // namespace
}  // namespace nashlag::test
