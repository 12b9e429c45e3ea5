#include <atomic>
#include <csignal>

#include "experiments/read/reference.h"
#include "experiments/sweep/sweep.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// Wants a stop once some runs are done.
class Impatient final : public Listener {
 public:
  void advanced(const Progress& progress) override {
    done = progress.runs_done;
    struct sigaction action = {};
    sigaction(SIGHUP, nullptr, &action);
    handlers.push_back(action.sa_handler);
  }
  bool wants_stop() override { return done >= 8; }

  std::atomic<std::size_t> done = 0;
  std::vector<void (*)(int)> handlers;
};

TEST_CASE("a listener follows a sweep and stops it, with no signal handled and the finished runs kept") {
  const Sandbox box;
  const Study study = study_of(kSmallStudy);
  const SweepOptions options{.out = box.path("out"), .resources = {.threads = 1}, .report = false};
  struct sigaction before = {};
  sigaction(SIGHUP, nullptr, &before);
  Impatient listener;
  check_holds(message_of<Stopped>([&] { run_sweep(study, options, listener); }), {"stopped after 8 of 40"});
  CHECK(listener.handlers.back() == before.sa_handler);
  run_sweep(study, options);
  CHECK(box.manifest("out", "runs_reused") == 8);
  REQUIRE(box.run("by the program").status == 0);
  CHECK((box.tables("out") == box.tables("by the program")));
}

TEST_CASE("a job can be stopped while it solves its game, or waits for its folder") {
  const Sandbox box;
  const Study study = study_of(kSmallStudy);
  const Folder held(box.path("out"), nobody());
  Impatient listener;
  listener.done = 8;
  check_holds(message_of<Stopped>([&] { reference_for(study.games[0], listener); }), {"stopped"});
  check_holds(message_of<Stopped>([&] { run_sweep(study, {box.path("out")}, listener); }), {"before any run"});
}

}  // namespace
}  // namespace nashlag::test
