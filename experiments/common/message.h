#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace nashlag {

/// Of one kind. The tables hold the rest.
inline constexpr std::size_t kMaxWarnings = 20;

/// A line on standard error. Safe from any thread, and clears the progress bar first.
void tell(std::string_view message);
void warn(std::string_view message);
void warn_of(const std::vector<std::string>& problems);

/// Redraws the line that `tell` clears. Only for terminals.
void show_status(std::string_view status);

/// For example "1 run" or "3 runs".
std::string counted(std::size_t count, std::string_view noun);
std::string format_seconds(double seconds);
std::string format_bytes(double bytes);

}  // namespace nashlag
