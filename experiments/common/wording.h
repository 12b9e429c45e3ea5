#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace nashlag {

/// For example "1 run" or "3 runs".
std::string counted(std::size_t count, std::string_view noun);
std::string format_seconds(double seconds);
std::string format_bytes(double bytes);
/// Quoted if a shell would read it as more than one plain word.
std::string shell_word(const std::string& word);

}  // namespace nashlag
