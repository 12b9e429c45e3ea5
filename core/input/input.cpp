#include "nashlag/input.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/input/value.h"

namespace nashlag {

std::string Range::describe() const {
  const bool has_low = low > kAnyNumber.low;
  const bool has_high = high < kAnyNumber.high;
  if (!has_low) return has_high ? fmt::format("a number of at most {}", high) : "a finite number";
  const std::string start = fmt::format("a number {} {}", excludes_low ? "above" : "of at least", low);
  return has_high ? fmt::format("{} and at most {}", start, high) : start;
}

Input::Input(const Value& value, std::string file, std::string key)
    : value_(&value), file_(std::move(file)), key_(std::move(key)) {}

Input Input::child(const Value& value, std::string_view name) const {
  std::string shown(name);
  std::replace(shown.begin(), shown.end(), '\0', '?');  // A zero would cut the message short.
  return {value, file_, key_.empty() ? shown : key_ + "." + shown};
}

void Input::require_object() const {
  if (!value_->is(Value::Kind::kObject)) reject("must be an object, {\"key\": value, ...}");
}

bool Input::has(std::string_view key) const {
  require_object();
  return value_->find(key) != nullptr;
}

Input Input::operator[](std::string_view key) const {
  if (!has(key))
    throw InputError(fmt::format("{}: {} is missing: it is required", file_, child(*value_, key).key_));
  return child(*value_->find(key), key);
}

std::vector<Input> Input::items() const {
  if (!value_->is(Value::Kind::kList)) reject("must be a list, [...]");
  std::vector<Input> result;
  for (const Value& item : value_->items) result.push_back(child(item, std::to_string(result.size())));
  return result;
}

double Input::number(const Range& range) const {
  if (!value_->is(Value::Kind::kNumber) || !range.holds(value_->number)) reject("must be " + range.describe());
  return value_->number;
}

double Input::number_or(std::string_view key, double fallback, const Range& range) const {
  return has(key) ? (*this)[key].number(range) : fallback;
}

std::size_t Input::whole(std::size_t low, std::size_t high) const {
  const double x = value_->number;
  const Range range{.low = static_cast<double>(low), .high = static_cast<double>(high)};
  if (!value_->is(Value::Kind::kNumber) || !range.holds(x) || x != std::floor(x)) {
    reject(
        fmt::format("must be a whole number from {} to {}{}", low, high, x > range.high ? " (the limit)" : ""));
  }
  return static_cast<std::size_t>(x);
}

bool Input::flag() const {
  if (!value_->is(Value::Kind::kFlag)) reject("must be true or false");
  return value_->number != 0;
}

const std::string& Input::text() const {
  if (!value_->is(Value::Kind::kText)) reject("must be a text in double quotes");
  return value_->text;
}

std::size_t Input::choice(const std::vector<std::string>& choices) const {
  const auto at = std::find(choices.begin(), choices.end(), text());
  if (at == choices.end()) reject("is not known; " + suggest(text(), choices));
  return at - choices.begin();
}

std::vector<double> Input::numbers(const Range& range) const {
  if (!value_->is(Value::Kind::kList) || value_->items.empty()) reject("must be a list of at least one number");
  std::vector<double> result;
  for (const Value& item : value_->items) {
    const bool good = item.is(Value::Kind::kNumber) && range.holds(item.number);
    result.push_back(good ? item.number : child(item, std::to_string(result.size())).number(range));
  }
  return result;
}

std::vector<double> Input::numbers(std::size_t length, const Range& range) const {
  if (!value_->is(Value::Kind::kList)) reject(fmt::format("must be a list of length {}", length));
  if (value_->items.size() != length) {
    reject(fmt::format("must have length {}, but has length {}", length, value_->items.size()));
  }
  return numbers(range);
}

std::vector<double> Input::number_each(std::size_t length, const Range& range) const {
  return value_->is(Value::Kind::kList) ? numbers(length, range) : std::vector<double>(length, number(range));
}

void Input::allow_only(const std::vector<std::string>& keys) const {
  require_object();
  for (std::size_t i = 0; i < value_->keys.size(); ++i) {
    const std::string& key = value_->keys[i];
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
      child(value_->items[i], key).reject("unknown key; " + suggest(key, keys));
    }
  }
}

std::string Input::place() const {
  const std::string origin = value_->file ? fmt::format(" (from {})", origin_of(*value_)) : "";
  return fmt::format("{}: {} = {}{}", file_, key_.empty() ? "the file" : key_, preview(*value_), origin);
}

void Input::reject(std::string_view rule) const { throw InputError(fmt::format("{}: {}", place(), rule)); }

}  // namespace nashlag
