#include "python/binding/session.h"

namespace nashlag::python {
namespace {

/// Each delivery may wait 5 ms for a busy interpreter.
constexpr double kSecondsPerDelivery = 0.1;

}  // namespace

Session::Session(py::object console)
    : console_(std::move(console)), draws_bar_(console_.attr("draws_bar").cast<bool>()) {}

void Session::perform(const std::function<void()>& work) {
  caller_ = std::this_thread::get_id();
  fault_ = nullptr;
  stopped_ = false;
  std::exception_ptr thrown;
  {
    const py::gil_scoped_release unlocked;
    try {
      work();
    } catch (...) {
      thrown = std::current_exception();
    }
    deliver();
  }
  if (fault_ || thrown) std::rethrow_exception(fault_ ? fault_ : thrown);
}

void Session::begin_runs() {
  const std::lock_guard lock(mutex_);
  meter_ = ProgressMeter(draws_bar_);
  playing_ = true;
}

void Session::end_runs() { playing_ = false; }

void Session::advanced(const Progress& progress) {
  const std::lock_guard lock(mutex_);
  if (std::optional<std::string> line = meter_.line(progress))
    messages_.push_back({"advance", std::move(*line)});
}

bool Session::wants_stop() {
  if (std::this_thread::get_id() == caller_ && watch_.seconds() >= next_delivery_) deliver();
  return stopped_;
}

/// The thread keeps one state in the interpreter, so that a user's `threading.local` lasts between calls.
void Session::host(const std::function<void()>& work) {
  const py::gil_scoped_acquire known;
  const py::gil_scoped_release unlocked;
  work();
}

void Session::say(const char* verb, std::string_view message) {
  {
    const std::lock_guard lock(mutex_);
    messages_.push_back({verb, std::string(message)});
  }
  if (std::this_thread::get_id() == caller_) deliver();
}

void Session::deliver() {
  if (stopped_) return;
  std::vector<Message> messages;
  {
    const std::lock_guard lock(mutex_);
    messages.swap(messages_);
  }
  const py::gil_scoped_acquire lock;
  try {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    for (const auto& [verb, text] : messages) console_.attr(verb)(as_text(text));
    console_.attr("check")();
  } catch (const py::error_already_set&) {
    fault_ = std::current_exception();
    stopped_ = true;
  }
  next_delivery_ = watch_.seconds() + kSecondsPerDelivery;
}

}  // namespace nashlag::python
