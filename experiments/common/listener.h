// All that the library has to say, or to ask, while it works. Only a front prints or handles signals.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace nashlag {

/// Of one kind. The tables hold the rest.
inline constexpr std::size_t kMaxWarnings = 20;

/// A thread that waits asks this often whether to stop.
inline constexpr std::chrono::milliseconds kPatience{50};

struct Progress {
  double share;  ///< Of the work.
  std::size_t runs_done;
  std::size_t runs;
  double seconds;
};

/// The listener wanted a stop. Finished runs are stored.
class Stopped : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// This one hears nothing. Several threads may call it at once.
class Listener {
 public:
  virtual ~Listener() = default;

  virtual void tell(std::string_view /*message*/) {}
  virtual void warn(std::string_view /*message*/) {}

  /// Between these two, runs are computed, and `advanced` is called often.
  virtual void begin_runs() {}
  virtual void end_runs() {}
  virtual void advanced(const Progress& /*progress*/) {}
  /// Once true, the work ends soon, with its finished runs stored. The thread that started the work keeps
  /// asking while runs are computed, even when it has none left itself.
  virtual bool wants_stop() { return false; }
  /// Each thread computes its runs inside one call of this.
  virtual void host(const std::function<void()>& work) { work(); }

  void stop_if_wanted() {
    if (wants_stop()) throw Stopped("stopped before any run");
  }
  void warn_of(const std::vector<std::string>& problems) {
    for (const std::string& problem : problems) warn(problem);
  }
};

/// While one exists, a front turns a signal into `wants_stop` rather than let it end the process.
class RunsInProgress {
 public:
  explicit RunsInProgress(Listener& listener) : listener_(listener) { listener_.begin_runs(); }
  RunsInProgress(const RunsInProgress&) = delete;
  RunsInProgress& operator=(const RunsInProgress&) = delete;
  ~RunsInProgress() { listener_.end_runs(); }

 private:
  Listener& listener_;
};

inline Listener& nobody() {
  static Listener deaf;
  return deaf;
}

}  // namespace nashlag
