#include "experiments/cli/terminal.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "experiments/common/wording.h"

namespace nashlag {
namespace {

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string progress_line(const Progress& progress, bool with_bar) {
  const double share = std::clamp(progress.share, 1e-12, 1.0);
  std::string text = fmt::format("{:3.0f}%  {}/{} runs, {} left", 100 * share, progress.runs_done,
                                 progress.runs, format_seconds(progress.seconds * (1 - share) / share));
  if (!with_bar) return text;
  constexpr std::size_t kBar = 30;
  const std::string filled(static_cast<std::size_t>(share * kBar), '#');
  return fmt::format("[{:<{}}] {}", filled, kBar, text).substr(0, terminal_width() - 1);
}

}  // namespace

void Terminal::write_line(std::string_view text, bool is_bar) {
  const std::string line = fmt::format("{}{}{}", bar_shown_ ? "\r\033[K" : "", text, is_bar ? "" : "\n");
  std::fwrite(line.data(), 1, line.size(), stderr);
  bar_shown_ = is_bar;
}

void Terminal::tell(std::string_view message) {
  const std::lock_guard lock(mutex_);
  write_line(message, false);
}

void Terminal::warn(std::string_view message) { tell(fmt::format("warning: {}", message)); }

void Terminal::begin_runs() {
  draws_bar_ = isatty(STDERR_FILENO) != 0;
  next_shown_ = draws_bar_ ? 0.1 : 2;
  signals_.emplace();
}

void Terminal::end_runs() {
  stopped_ = wants_stop();
  signals_.reset();
}

void Terminal::advanced(const Progress& progress) {
  const std::lock_guard lock(mutex_);
  if (progress.seconds < next_shown_) return;
  next_shown_ = progress.seconds + (draws_bar_ ? 0.1 : std::clamp(progress.seconds / 4, 10.0, 600.0));
  write_line(progress_line(progress, draws_bar_), draws_bar_);
}

void finish_standard_output() {
  errno = EIO;
  bool written = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
  // Closing any copy of a descriptor sends what was put off.
  if (const int copy = written ? ::dup(STDOUT_FILENO) : -1; copy >= 0) written = ::close(copy) == 0;
  if (!written) throw std::system_error(errno, std::generic_category(), "cannot write the output");
}

}  // namespace nashlag
