#pragma once

#include <array>
#include <csignal>

namespace nashlag {

/// While one exists, Ctrl-C, SIGTERM and SIGHUP ask the work to stop. A second one of a kind ends the process.
class StopSignals {
 public:
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

  static bool raised();

 private:
  static constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP};

  std::array<struct sigaction, kSignals.size()> before_ = {};
};

}  // namespace nashlag
