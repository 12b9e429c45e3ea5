#include "experiments/cli/terminal.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

namespace nashlag {
namespace {

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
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
  meter_ = ProgressMeter(isatty(STDERR_FILENO) != 0);
  signals_.emplace();
}

void Terminal::end_runs() {
  stopped_ = wants_stop();
  signals_.reset();
}

void Terminal::advanced(const Progress& progress) {
  const std::lock_guard lock(mutex_);
  if (const std::optional<std::string> line = meter_.line(progress))
    write_line(line->substr(0, terminal_width() - 1), meter_.draws_bar());
}

void finish_standard_output() {
  errno = EIO;
  bool written = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
  // Closing any copy of a descriptor sends what was put off.
  if (const int copy = written ? ::dup(STDOUT_FILENO) : -1; copy >= 0) written = ::close(copy) == 0;
  if (!written) throw std::system_error(errno, std::generic_category(), "cannot write the output");
}

}  // namespace nashlag
