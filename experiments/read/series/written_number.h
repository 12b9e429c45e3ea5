#pragma once

#include <optional>
#include <string>

namespace nashlag {

/// Reads a number whose decimal mark is `mark`, '.' or ','. The other one, a space or an apostrophe may group
/// thousands.
std::optional<double> read_written_number(std::string text, char mark);

inline bool looks_like_number(const std::string& text) {
  return read_written_number(text, '.') || read_written_number(text, ',');
}

}  // namespace nashlag
