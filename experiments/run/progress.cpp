#include "experiments/run/progress.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>

#include "experiments/common/message.h"

namespace nashlag {
namespace {

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Progress::Progress(double work, std::size_t runs)
    : terminal_(isatty(STDERR_FILENO) != 0), next_shown_(terminal_ ? 0.1 : 2), work_(work), runs_(runs) {}

std::string Progress::describe(double elapsed) const {
  const double share = std::clamp(work_done_ / work_, 1e-12, 1.0);
  std::string text = fmt::format("{:3.0f}%  {}/{} runs, {} left", 100 * share, runs_done_, runs_,
                                 format_seconds(elapsed * (1 - share) / share));
  if (!terminal_) return text;
  constexpr std::size_t kBar = 30;
  const std::string filled(static_cast<std::size_t>(share * kBar), '#');
  return fmt::format("[{:<{}}] {}", filled, kBar, text).substr(0, terminal_width() - 1);
}

void Progress::advance(double work, std::size_t runs) {
  const std::lock_guard lock(mutex_);
  work_done_ += work;
  runs_done_ += runs;
  const double elapsed = watch_.seconds();
  if (elapsed < next_shown_) return;
  next_shown_ = elapsed + (terminal_ ? 0.1 : std::clamp(elapsed / 4, 10.0, 600.0));
  (terminal_ ? show_status : tell)(describe(elapsed));
}

}  // namespace nashlag
