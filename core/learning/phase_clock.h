#pragma once

#include <array>
#include <chrono>
#include <string_view>

namespace nashlag {

enum Phase : std::size_t {
  kSchedulePhase,
  kDirectionPhase,
  kPlayPhase,
  kCostPhase,
  kDelayPhase,
  kQueuePhase,
  kEstimatePhase,
  kStepPhase,
  kMetricPhase,
  kPhaseCount
};
inline constexpr std::array<std::string_view, kPhaseCount> kPhaseNames = {
    "schedules", "directions", "perturbation",        "costs",  "delays",
    "queues",    "estimates",  "step and projection", "metrics"};

/// Shares out the time of the iterations, for `nashlag profile`. Until it is started, it costs one test a lap.
class PhaseClock {
 public:
  void start() {
    running_ = true;
    last_ = Clock::now();
  }

  void lap(Phase just_ended) {
    if (running_) [[unlikely]]
      count(just_ended);
  }

  double seconds(std::size_t phase) const { return std::chrono::duration<double>(spent_[phase]).count(); }
  double laps(std::size_t phase) const { return static_cast<double>(laps_[phase]); }

 private:
  using Clock = std::chrono::steady_clock;

  [[gnu::noinline]] void count(Phase just_ended) {
    const Clock::time_point now = Clock::now();
    spent_[just_ended] += now - last_;
    ++laps_[just_ended];
    last_ = now;
  }

  bool running_ = false;
  Clock::time_point last_;
  std::array<Clock::duration, kPhaseCount> spent_ = {};
  std::array<std::size_t, kPhaseCount> laps_ = {};
};

}  // namespace nashlag
