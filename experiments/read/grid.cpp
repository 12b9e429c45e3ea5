#include "experiments/read/grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "experiments/common/limits.h"

namespace nashlag {
namespace {

__extension__ using Digits = __int128;

/// digits * 10^exponent.
struct Decimal {
  Digits digits = 0;
  int exponent = 0;
};

/// The shortest decimal that reads back as `number`, which is what the user typed.
Decimal decimal_of(double number) {
  std::array<char, 32> buffer{};
  std::to_chars(buffer.begin(), buffer.end(), std::abs(number), std::chars_format::scientific);
  Decimal result{0, 1};
  const char* at = buffer.data();
  for (; *at != 'e'; ++at) {
    if (*at != '.') result = {10 * result.digits + (*at - '0'), result.exponent - 1};
  }
  return {number < 0 ? -result.digits : result.digits, result.exponent + std::stoi(at + 1)};
}

std::vector<double> decimal_range(const Input& input) {
  input.allow_only({"from", "to", "by"});
  const auto is_whole = [&](const char* key) { return std::floor(input[key].number()) == input[key].number(); };
  const bool by_one = !input.has("by") && is_whole("from") && is_whole("to");
  std::array<Decimal, 3> parts = {decimal_of(input["from"].number()), decimal_of(input["to"].number()),
                                  decimal_of(by_one ? 1 : input["by"].number())};
  auto& [from, to, by] = parts;
  if (by.digits == 0) input["by"].reject("must not be 0");
  int finest = by.exponent;
  for (const Decimal& part : parts) finest = part.digits != 0 ? std::min(finest, part.exponent) : finest;
  for (Decimal& part : parts) {
    for (; part.exponent > finest; --part.exponent) {
      if (std::abs(static_cast<double>(part.digits)) > 1e35) check_cell_count(1e35, input);
      part.digits *= 10;
    }
  }
  if (to.digits != from.digits && (to.digits < from.digits) != (by.digits < 0)) {
    input.reject("is empty: steps of \"by\" must lead from \"from\" towards \"to\"");
  }
  const Digits steps = (to.digits - from.digits) / by.digits;
  check_cell_count(static_cast<double>(steps) + 1, input);
  std::vector<double> values(static_cast<std::size_t>(steps) + 1);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::string text = fmt::format("{}e{}", from.digits + static_cast<Digits>(i) * by.digits, finest);
    std::from_chars(text.data(), text.data() + text.size(), values[i]);
  }
  return values;
}

std::vector<double> axis_values(const Input& input, const Range& range) {
  if (input.value().is(Value::Kind::kList)) return input.numbers(range);
  if (!input.value().is(Value::Kind::kObject)) return {input.number(range)};
  std::vector<double> values = decimal_range(input);
  input["from"].number(range);
  if (!range.holds(values.back())) input["to"].number(range);
  return values;
}

}  // namespace

void check_cell_count(double cells, const Input& blamed) {
  if (cells > kMaxCells)
    blamed.reject(fmt::format("makes at least {:.7g} cells, past the limit of {} cells", cells, kMaxCells));
}

Value Grid::add(const Input& input, const Range& range) {
  const std::vector<double>& values = axes_.emplace_back(axis_values(input, range));
  size_ *= values.size();
  check_cell_count(static_cast<double>(size_), input);
  return values.size() == 1 ? Value::of(values[0]) : Value::of(values);
}

Value Grid::add_wholes(const Input& input, std::size_t low, std::size_t high) {
  Value values = add(input, kAnyNumber);
  for (const double number : axes_.back()) input.with_value(Value::of(number)).whole(low, high);
  return values;
}

Value Grid::add(double only) {
  axes_.push_back({only});
  return Value::of(only);
}

std::vector<double> Grid::point(std::size_t index) const {
  std::vector<double> values(axes_.size());
  for (std::size_t a = axes_.size(); a-- > 0; index /= axes_[a].size())
    values[a] = axes_[a][index % axes_[a].size()];
  return values;
}

}  // namespace nashlag
