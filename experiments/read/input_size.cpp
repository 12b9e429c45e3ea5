#include "experiments/read/input_size.h"

#include <fmt/format.h>

#include "experiments/common/wording.h"
#include "nashlag/input.h"

namespace nashlag {
namespace {

/// Of a game's keys that exist at once, while it is made.
constexpr double kCopiesWhileReading = 6;

void require_room_for_numbers(std::size_t numbers, const std::string& place, double memory) {
  const double bytes = kCopiesWhileReading * sizeof(Value) * static_cast<double>(numbers);
  if (bytes <= memory) return;
  throw InputError(
      fmt::format("{}: reading its {} needs an estimated {}, past the memory limit of {}; raise --memory",
                  place, counted(numbers, "number"), format_bytes(bytes), format_bytes(memory)));
}

}  // namespace

void require_room_to_read(const Value& input, const std::string& place, double memory) {
  require_room_for_numbers(input.count_of_values(), place, memory);
}

void require_room_to_parse(std::string_view text, const std::string& place, double memory) {
  const auto parts = [](char c) { return c <= ' ' || c == ',' || c == '[' || c == '"'; };
  std::size_t numbers = 0;
  for (std::size_t at = 1; at < text.size(); ++at)
    numbers += parts(text[at - 1]) && (text[at] == '-' || (text[at] >= '0' && text[at] <= '9')) ? 1 : 0;
  require_room_for_numbers(numbers, place, memory);
}

}  // namespace nashlag
