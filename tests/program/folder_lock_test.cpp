#include "experiments/store/folder_lock.h"

#include <csignal>

#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

Words without_flock(int error) { return kFaultyDisk + Words{fmt::format("FLOCK_ERROR={}", error)}; }

TEST_CASE("two jobs take turns on a file system without flock, also if one of them has it") {
  const Sandbox box;
  REQUIRE(box.run("alone", kLonger).status == 0);
  for (const auto& [first, second] : {std::pair(without_flock(ENOSYS), without_flock(524)),
                                      {Words(), without_flock(ENOLCK)},
                                      {without_flock(ENOLCK), Words()}}) {
    std::filesystem::remove_all(box.path("out"));
    const pid_t job = box.start(Sandbox::run_words("out", kLonger), first);
    box.await_stored_runs("out");
    CHECK(box.call(Sandbox::run_words("out", kLonger), second).status == 0);
    CHECK(box.wait(job).status == 0);
    CHECK(box.manifest("out", "runs_computed") == 0);
    CHECK((box.tables("out") == box.tables("alone")));
    CHECK_FALSE(box.has("out/nashlag-store/holder"));
  }
}

TEST_CASE("a job that was killed there holds up no other") {
  const Sandbox box;
  const pid_t job = box.start(Sandbox::run_words("out", kLonger), without_flock(ENOSYS));
  box.await_stored_runs("out");
  kill(job, SIGKILL);
  box.wait(job);
  REQUIRE(box.has("out/nashlag-store/holder"));
  const Outcome next = box.call(Sandbox::run_words("out"), without_flock(ENOSYS));
  CHECK(next.status == 0);
  CHECK(next.err.find("waiting") == std::string::npos);
}

TEST_CASE("a holder on another machine is waited for until it shows no more life") {
  struct OtherJob final : Listener {
    explicit OtherJob(const Sandbox& folder) : box(folder) { show_life(); }
    void show_life() const { box.write("holder", fmt::format("pulse 1 elsewhere 0 {}", looks)); }
    bool wants_stop() override {
      if (++looks < 6) show_life();
      return false;
    }

    const Sandbox& box;
    int looks = 0;
  };
  const Sandbox box;
  OtherJob other(box);
  const FolderLock lock(box.path(), other, 2 * kPatience);
  CHECK(other.looks >= 6);
  CHECK(box.read("holder").starts_with("flock"));
}

}  // namespace
}  // namespace nashlag::test
