#include "experiments/read/series/written_number.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace nashlag {
namespace {

/// Such as 12,345,678: one to three digits that do not start with 0, then groups of three.
bool well_grouped(std::string_view digits, char grouping) {
  if (digits.starts_with('-')) digits.remove_prefix(1);
  if (digits.size() % 4 == 0 || digits.starts_with('0')) return false;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if ((digits[i] == grouping) != ((digits.size() - i) % 4 == 0)) return false;
  }
  return true;
}

}  // namespace

std::optional<double> read_written_number(std::string text, char mark) {
  if (text.size() > 400) return std::nullopt;
  if (text.starts_with("\xE2\x88\x92")) text.replace(0, 3, 1, '-');  // The typographic minus.
  if (text.starts_with('+') && !text.starts_with("+-")) text.erase(0, 1);
  // The no-break, narrow no-break and thin spaces, and the two apostrophes.
  for (const std::string_view blank : {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "\xE2\x80\x99", "'"}) {
    for (std::size_t at = text.find(blank); at != std::string::npos; at = text.find(blank, at))
      text.replace(at, blank.size(), 1, ' ');
  }
  const char other_mark = mark == '.' ? ',' : '.';
  const char grouping = text.find(' ') != std::string::npos ? ' ' : other_mark;
  if (grouping == ' ' && text.find(other_mark) != std::string::npos) return std::nullopt;
  if (text.find(grouping) != std::string::npos) {
    const std::size_t whole = std::min(text.find(mark), text.size());
    if (text.rfind(grouping) > whole || !well_grouped(std::string_view(text).substr(0, whole), grouping))
      return std::nullopt;
    std::erase(text, grouping);
  }
  std::replace(text.begin(), text.end(), ',', '.');
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(number)) return std::nullopt;
  return number;
}

}  // namespace nashlag
