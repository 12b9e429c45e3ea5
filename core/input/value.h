#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace nashlag {

/// A tree of plain data, so that games read their keys without knowing a file format.
struct Value {
  enum class Kind { kNull, kFlag, kNumber, kText, kList, kObject };

  Kind kind = Kind::kNull;
  double number = 0;
  std::string text = {};  ///< Of a number, the digits of an integer that `number` would not be written as.
  std::vector<Value> items = {};       ///< A list's items, or an object's values.
  std::vector<std::string> keys = {};  ///< An object's keys, in the order written.
  // A list from a file, and each of its numbers, remember where they were read.
  std::shared_ptr<const std::string> file = {};
  std::uint32_t row = 0;
  bool counts_lines = false;  ///< Whether the file is no table, so that `row` is called a line.

  static Value of(double number) { return {.kind = Kind::kNumber, .number = number}; }
  static Value of(std::string text) { return {.kind = Kind::kText, .text = std::move(text)}; }
  static Value of(const std::vector<double>& numbers);
  static Value of(const std::vector<std::string>& texts);
  static Value flag(bool on) { return {.kind = Kind::kFlag, .number = on ? 1.0 : 0.0}; }
  static Value list(std::vector<Value> items = {}) { return {.kind = Kind::kList, .items = std::move(items)}; }
  static Value object() { return {.kind = Kind::kObject}; }

  bool is(Kind other) const { return kind == other; }
  const Value* find(std::string_view key) const;
  Value* find(std::string_view key);
  Value& set(std::string_view key, Value value);
  void erase(std::string_view key);
  /// Itself, and all within it.
  std::size_t count_of_values() const;
};

/// A short rendering for a message; long lists and texts are cut.
std::string preview(const Value& value);
/// For a value with a `file`, such as "prices.csv, row 3".
std::string origin_of(const Value& value);
/// The first coordinates, to six digits.
std::string preview_point(std::span<const double> point);

/// "did you mean ...?" if a choice is near `word`, otherwise all the choices.
std::string suggest(std::string_view word, const std::vector<std::string>& choices);

}  // namespace nashlag
