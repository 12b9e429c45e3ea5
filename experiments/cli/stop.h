#pragma once

#include <array>
#include <chrono>
#include <csignal>

namespace nashlag {

/// While one exists, Ctrl-C and the signals of a time limit ask the work to stop. Only a second Ctrl-C ends the
/// process at once, since `timeout`, `mpirun` and schedulers repeat their signals while checkpoints are saved.
class StopSignals {
 public:
  /// A SIGINT within `same_press` of the first is a wrapper passing that one on.
  explicit StopSignals(std::chrono::milliseconds same_press = std::chrono::milliseconds(100));
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

  static bool raised();

 private:
  static constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU};

  std::array<struct sigaction, kSignals.size()> before_ = {};
};

}  // namespace nashlag
