// Public. Checked reading of what a user wrote in a game or study file.
#pragma once

#include <cstddef>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace nashlag {

/// The user's input breaks a rule. The program prints it and exits with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The finite numbers that a key accepts.
struct Range {
  double low = std::numeric_limits<double>::lowest();
  double high = std::numeric_limits<double>::max();
  bool excludes_low = false;

  bool holds(double x) const { return (excludes_low ? x > low : x >= low) && x <= high; }
  /// For example "a number above 0".
  std::string describe() const;
};

inline constexpr Range kAnyNumber{};
inline constexpr Range kNonNegative{.low = 0};
inline constexpr Range kPositive{.low = 0, .excludes_low = true};
inline constexpr Range kZeroToOne{.low = 0, .high = 1};

/// A key of a game or set, as `nashlag list` shows it. Keys that are not declared are refused.
struct Key {
  std::string name;
  std::string meaning;
  std::string fallback = {};  ///< What holds when it is left out; empty if it is required.
};

struct Value;

/// One value of a file, and where it stands. Every accessor throws an `InputError` that names the file, the
/// key, the value and the rule.
class Input {
 public:
  Input(const Value& value, std::string file, std::string key = {});

  bool has(std::string_view key) const;
  Input operator[](std::string_view key) const;
  std::vector<Input> items() const;

  double number(const Range& range = kAnyNumber) const;
  double number_or(std::string_view key, double fallback, const Range& range = kAnyNumber) const;
  std::size_t whole(std::size_t low, std::size_t high) const;
  bool flag() const;
  const std::string& text() const;
  /// The position of the text among `choices`.
  std::size_t choice(const std::vector<std::string>& choices) const;

  /// A list that is not empty. A column of a CSV file has become one by now.
  std::vector<double> numbers(const Range& range = kAnyNumber) const;
  std::vector<double> numbers(std::size_t length, const Range& range = kAnyNumber) const;
  /// A list of that length, or one number that stands for all.
  std::vector<double> number_each(std::size_t length, const Range& range = kAnyNumber) const;

  void allow_only(const std::vector<std::string>& keys) const;
  [[noreturn]] void reject(std::string_view rule) const;

  // Not public.
  /// How an error starts: the file, the key and the value.
  std::string place() const;
  const Value& value() const { return *value_; }
  const std::string& file() const { return file_; }
  Input with_value(const Value& value) const { return {value, file_, key_}; }

 private:
  Input child(const Value& value, std::string_view name) const;
  void require_object() const;

  const Value* value_;
  std::string file_;
  std::string key_;
};

}  // namespace nashlag
