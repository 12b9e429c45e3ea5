// All that the library has to say, or to ask, while it works. Only the command line prints or handles signals.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace nashlag {

/// Of one kind. The tables hold the rest.
inline constexpr std::size_t kMaxWarnings = 20;

struct Progress {
  double share;  ///< Of the work.
  std::size_t runs_done;
  std::size_t runs;
  double seconds;
};

/// This one hears nothing. Several threads may call it at once.
class Listener {
 public:
  virtual ~Listener() = default;

  virtual void tell(std::string_view /*message*/) {}
  virtual void warn(std::string_view /*message*/) {}

  /// Between these two, runs are computed, and `advanced` and `wants_stop` are called often.
  virtual void begin_runs() {}
  virtual void end_runs() {}
  virtual void advanced(const Progress& /*progress*/) {}
  /// Once true, the work ends soon, with its finished runs stored.
  virtual bool wants_stop() { return false; }

  void warn_of(const std::vector<std::string>& problems) {
    for (const std::string& problem : problems) warn(problem);
  }
};

inline Listener& nobody() {
  static Listener deaf;
  return deaf;
}

}  // namespace nashlag
