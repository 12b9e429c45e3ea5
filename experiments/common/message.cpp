#include "experiments/common/message.h"

#include <fmt/format.h>

#include <cstdio>
#include <mutex>

namespace nashlag {
namespace {

void write_line(std::string_view text, bool is_status) {
  static std::mutex mutex;
  static bool status_shown = false;
  const std::lock_guard lock(mutex);
  const std::string line = fmt::format("{}{}{}", status_shown ? "\r\033[K" : "", text, is_status ? "" : "\n");
  std::fwrite(line.data(), 1, line.size(), stderr);
  status_shown = is_status;
}

}  // namespace

void tell(std::string_view message) { write_line(message, false); }
void warn(std::string_view message) { tell(fmt::format("warning: {}", message)); }
void warn_of(const std::vector<std::string>& problems) {
  for (const std::string& problem : problems) warn(problem);
}
void show_status(std::string_view status) { write_line(status, true); }

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string format_seconds(double seconds) {
  if (seconds < 100) return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 1 : 0);
  return seconds < 6000 ? fmt::format("{:.1f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

std::string format_bytes(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", std::max(1.0, bytes / 1e6))
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

}  // namespace nashlag
