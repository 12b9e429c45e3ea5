#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>
#include <string>

namespace nashlag {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_ = Clock::now();
};

/// A bar with the time left on a terminal, and a plain line now and then in a log. Safe from any thread.
class Progress {
 public:
  Progress(double work, std::size_t runs);

  void advance(double work, std::size_t runs);

 private:
  std::string describe(double elapsed) const;

  std::mutex mutex_;
  Stopwatch watch_;
  bool terminal_;
  double next_shown_;
  double work_;
  double work_done_ = 0;
  std::size_t runs_;
  std::size_t runs_done_ = 0;
};

}  // namespace nashlag
