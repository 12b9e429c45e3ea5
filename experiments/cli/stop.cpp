#include "experiments/cli/stop.h"

#include <atomic>

namespace nashlag {
namespace {

using Clock = std::chrono::steady_clock;

constexpr Clock::time_point kNever = Clock::time_point::max();

std::atomic<bool> stop_raised = false;
std::atomic<Clock::duration> same_press_span;
std::atomic<Clock::time_point> first_press;

void ask_to_stop(int number) {
  stop_raised = true;
  if (number != SIGINT) return;
  const Clock::time_point now = Clock::now();
  Clock::time_point first = kNever;
  if (first_press.compare_exchange_strong(first, now) || now - first < same_press_span.load()) return;
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

/// `nohup` ignores SIGHUP, and a program that links the library may have its own use for the later signals.
bool is_ours(int number, const struct sigaction& before) {
  if (number == SIGINT || number == SIGTERM) return true;
  return number == SIGHUP ? before.sa_handler != SIG_IGN : before.sa_handler == SIG_DFL;
}

}  // namespace

StopSignals::StopSignals(std::chrono::milliseconds same_press) {
  stop_raised = false;
  same_press_span = same_press;
  first_press = kNever;
  struct sigaction action = {};
  action.sa_handler = ask_to_stop;
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], nullptr, &before_[i]);
    if (is_ours(kSignals[i], before_[i])) sigaction(kSignals[i], &action, nullptr);
  }
}

StopSignals::~StopSignals() {
  for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &before_[i], nullptr);
}

bool StopSignals::raised() { return stop_raised; }

}  // namespace nashlag
