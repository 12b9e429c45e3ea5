#include "experiments/cli/stop.h"

#include <atomic>

namespace nashlag {
namespace {

std::atomic<bool> stop_raised = false;

}  // namespace

StopSignals::StopSignals() {
  stop_raised = false;
  struct sigaction action = {};
  action.sa_handler = [](int) { stop_raised = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (std::size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], nullptr, &before_[i]);
    const bool under_nohup = kSignals[i] == SIGHUP && before_[i].sa_handler == SIG_IGN;
    if (!under_nohup) sigaction(kSignals[i], &action, nullptr);
  }
}

StopSignals::~StopSignals() {
  for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &before_[i], nullptr);
}

bool StopSignals::raised() { return stop_raised; }

}  // namespace nashlag
