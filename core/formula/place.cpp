#include "core/formula/place.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/input/characters.h"

namespace nashlag::formula {
namespace {

/// The bytes shown on either side of where a place begins.
constexpr std::size_t kContext = 80;

std::size_t start_of_character(std::string_view text, std::size_t at) {
  at = std::min(at, text.size());
  while (at > 0 && at < text.size() && continues_character(text[at])) --at;
  return at;
}

std::string on_one_line(std::string_view text) {
  std::string line(text);
  std::replace_if(
      line.begin(), line.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return line;
}

}  // namespace

std::string Place::quoted() const {
  const std::size_t shown = start_of_character(text(), 40);
  return fmt::format("\"{}{}\"", on_one_line(text().substr(0, shown)), shown < text().size() ? "..." : "");
}

void Place::reject(std::string_view rule) const {
  const std::string_view whole = formula->text();
  const std::size_t from = start_of_character(whole, begin - std::min<std::size_t>(begin, kContext));
  const std::size_t to = start_of_character(whole, begin + kContext);
  const std::string before = (from > 0 ? "..." : "") + on_one_line(whole.substr(from, begin - from));
  const std::size_t marks = std::max<std::size_t>(characters_in(text().substr(0, to - begin)), 1);
  formula->reject(fmt::format("at character {}: {}\n    {}{}{}\n    {}{}",
                              characters_in(whole.substr(0, begin)) + 1, rule, before,
                              on_one_line(whole.substr(begin, to - begin)), to < whole.size() ? "..." : "",
                              std::string(characters_in(before), ' '), std::string(marks, '^')));
}

}  // namespace nashlag::formula
