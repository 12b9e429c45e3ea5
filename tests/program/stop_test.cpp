#include "experiments/cli/stop.h"

#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/check.h"

namespace nashlag::test {
namespace {

using namespace std::chrono_literals;

enum Ending { kAskedToStop = 0, kNotAsked = 1, kKilled };

/// Of a process that gets `number` twice, and handled it with `before` until then.
Ending after_two(int number, std::chrono::milliseconds same_press, void (*before)(int) = SIG_DFL) {
  const pid_t child = fork();
  if (child == 0) {
    std::signal(number, before);
    const StopSignals signals(same_press);
    std::raise(number);
    std::raise(number);
    _exit(StopSignals::raised() ? kAskedToStop : kNotAsked);
  }
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  return WIFSIGNALED(status) ? kKilled : static_cast<Ending>(WEXITSTATUS(status));
}

TEST_CASE("the signals of a time limit ask for a stop, however often they come") {
  for (const int number : {SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU})
    CHECK(after_two(number, 0ms) == kAskedToStop);
}

TEST_CASE("a second Ctrl-C ends the process, but not the first one passed on") {
  CHECK(after_two(SIGINT, 0ms) == kKilled);
  CHECK(after_two(SIGINT, 1h) == kAskedToStop);
}

TEST_CASE("signals that nohup or the host program has taken are left to it") {
  CHECK(after_two(SIGHUP, 0ms, SIG_IGN) == kNotAsked);
  CHECK(after_two(SIGUSR1, 0ms, [](int) {}) == kNotAsked);
}

}  // namespace
}  // namespace nashlag::test
