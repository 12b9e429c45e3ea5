#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "experiments/common/progress_meter.h"
#include "experiments/common/stopwatch.h"
#include "python/binding/interpreter.h"

namespace nashlag::python {

/// Calls from Python into the library, one at a time. What the workers have to say reaches the `Console` on the
/// calling thread, which alone hears of Ctrl-C.
class Session final : public Listener {
 public:
  explicit Session(py::object console);

  /// Without the interpreter's lock. What the console raised, such as KeyboardInterrupt, is raised here.
  void perform(const std::function<void()>& work);

  /// False while games are read and solved.
  bool playing() const { return playing_; }

  void tell(std::string_view message) override { say("tell", message); }
  void warn(std::string_view message) override { say("warn", message); }
  void begin_runs() override;
  void end_runs() override;
  void advanced(const Progress& progress) override;
  bool wants_stop() override;
  void host(const std::function<void()>& work) override;

 private:
  struct Message {
    const char* verb;
    std::string text;
  };

  void say(const char* verb, std::string_view message);
  void deliver();

  py::object console_;
  bool draws_bar_;
  std::thread::id caller_;
  Stopwatch watch_;
  double next_delivery_ = 0;
  std::exception_ptr fault_;
  std::atomic<bool> stopped_ = false;
  std::atomic<bool> playing_ = false;
  std::mutex mutex_;  ///< For those below.
  ProgressMeter meter_;
  std::vector<Message> messages_;
};

}  // namespace nashlag::python
