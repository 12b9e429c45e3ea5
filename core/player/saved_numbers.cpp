#include "core/player/saved_numbers.h"

#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <stdexcept>

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace nashlag {

std::string write_saved_numbers(const std::string& heading, const std::vector<double>& numbers) {
  std::string text = heading + "\n";
  for (const double number : numbers) text += fmt::format("{:016x}\n", std::bit_cast<std::uint64_t>(number));
  return text + fmt::format("{:016x}\n", XXH64(text.data(), text.size(), 0));
}

std::vector<double> read_saved_numbers(const std::string& heading, const std::string& saved) {
  constexpr std::size_t kLine = 17;
  if (!saved.starts_with(heading + "\n")) {
    throw std::invalid_argument("the text was not saved by a player with these options; it must start with: " +
                                heading);
  }
  std::vector<double> numbers;
  for (std::size_t at = heading.size() + 1; at + 2 * kLine <= saved.size(); at += kLine) {
    std::uint64_t bits = 0;
    std::from_chars(&saved[at], &saved[at + kLine - 1], bits, 16);
    numbers.push_back(std::bit_cast<double>(bits));
  }
  if (write_saved_numbers(heading, numbers) != saved) {
    throw std::invalid_argument("the saved player is damaged: its checksum does not match");
  }
  return numbers;
}

}  // namespace nashlag
