#include "experiments/summary/csv.h"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace nashlag {
namespace {

/// Also if apostrophes come first, so that a reader can always take ours off again.
bool looks_like_formula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos || std::string_view("=+-@").find(text[first]) == std::string_view::npos) {
    return false;
  }
  double number = 0;
  return std::from_chars(text.begin(), text.end(), number).ptr != text.end() || !std::isfinite(number);
}

template <class Number>
void append_number(Number value, std::string& out) {
  std::array<char, 32> digits;
  out.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value) - digits.data());
}

}  // namespace

CsvRow& CsvRow::text(std::string_view value) {
  const bool quoted = value.find_first_of(",;\t\"\r\n") != std::string_view::npos;
  if (quoted) out_ += '"';
  if (looks_like_formula(value)) out_ += '\'';
  for (const char c : value) out_.append(c == '"' ? 2 : 1, c);
  out_ += quoted ? "\"," : ",";
  return *this;
}

CsvRow& CsvRow::number(double value) {
  // Adding 0 turns -0 into 0, as a stored plan does.
  if (std::isfinite(value)) append_number(value + 0.0, out_);
  out_ += ',';
  return *this;
}

CsvRow& CsvRow::unbounded(const Estimate& value) {
  for (const double part : {value.value, value.low, value.high}) {
    if (std::isinf(part)) out_ += part > 0 ? "inf" : "-inf";
    number(part);
  }
  return *this;
}

CsvRow& CsvRow::count(std::uint64_t value) {
  append_number(value, out_);
  out_ += ',';
  return *this;
}

}  // namespace nashlag
