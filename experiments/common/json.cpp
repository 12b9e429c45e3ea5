#include "experiments/common/json.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "core/input/characters.h"
#include "experiments/common/limits.h"
#include "nashlag/input.h"

namespace nashlag {
namespace {

/// Builds a `Value` from the parser's events.
class ValueBuilder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  ValueBuilder(std::string_view text, const std::string& source, bool limited, const TakeList& take)
      : text_(text), source_(source), limited_(limited), take_(take) {}

  Value take() { return std::move(root_); }

  bool null() override { return add({}) != nullptr; }
  bool boolean(bool on) override { return add(Value::flag(on)) != nullptr; }
  bool number_integer(number_integer_t number) override { return add_integer(number); }
  bool number_unsigned(number_unsigned_t number) override { return add_integer(number); }
  /// An integer past 64 bits comes this way too.
  bool number_float(double number, const std::string& typed) override {
    return typed.find_first_of(".eE") == std::string::npos ? add_digits(number, typed) : add_number(number);
  }
  bool string(std::string& text) override { return add(Value::of(std::move(text))) != nullptr; }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Value::object()); }
  bool start_array(std::size_t /*size*/) override { return open(Value::list()); }
  bool end_object() override { return close(); }

  bool end_array() override {
    const Value& list = *open_.back();
    close();
    if (take_ && !open_.empty() && take_(open_, list)) open_.back()->items.pop_back();
    return true;
  }

  bool key(std::string& name) override {
    Value& object = *open_.back();
    if (object.find(name) != nullptr) fail(path_to(name) + " appears twice: a duplicate key is ambiguous");
    if (object.keys.size() == kMaxObjectKeys)
      fail(fmt::format("is past the limit of {} keys in one object", kMaxObjectKeys));
    object.keys.push_back(std::move(name));
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view before = text_.substr(0, std::max<std::size_t>(position, 1) - 1);
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    std::string reason = error.what();
    const std::size_t detail = reason.find(" - ");
    reason = reason.substr(detail != std::string::npos ? detail + 3 : reason.find("] ") + 2, 200);
    fail(fmt::format("line {}, column {}: not valid JSON: {}",
                     1 + std::count(before.begin(), before.end(), '\n'), 1 + characters_in(line), reason));
  }

 private:
  [[noreturn]] void fail(const std::string& rule) const { throw InputError(source_ + ": " + rule); }

  std::string path_to(const std::string& name) const {
    std::string path;
    for (const Value* outer : std::span(open_).first(open_.size() - 1)) {
      path +=
          (outer->is(Value::Kind::kList) ? std::to_string(outer->items.size() - 1) : outer->keys.back()) + ".";
    }
    return path + name;
  }

  Value* add(Value value) {
    if (++count_ > kMaxValues && limited_)
      fail(fmt::format("is past the limit of {} values in one file", kMaxValues));
    return open_.empty() ? &(root_ = std::move(value)) : &open_.back()->items.emplace_back(std::move(value));
  }

  /// Adding 0 turns -0 into 0, so that they give one key in the store.
  bool add_number(double number) { return add(Value::of(number + 0.0)) != nullptr; }

  template <class Whole>
  bool add_integer(Whole whole) {
    const auto number = static_cast<double>(whole);
    return std::abs(number) < 0x1p53 ? add_number(number) : add_digits(number, std::to_string(whole));
  }

  /// Formulas and Python games get a large integer with all its digits.
  bool add_digits(double number, const std::string& digits) {
    Value value = Value::of(number);
    if (digits != preview(value)) value.text = digits;
    return add(std::move(value)) != nullptr;
  }

  bool open(Value container) {
    if (open_.size() == kMaxNesting) fail(fmt::format("is past the limit on nesting, {} levels", kMaxNesting));
    open_.push_back(add(std::move(container)));
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  std::string_view text_;
  const std::string& source_;
  bool limited_;
  const TakeList& take_;
  Value root_;
  std::vector<Value*> open_;
  std::size_t count_ = 0;
};

void write_json_text(const std::string& text, std::string& out) {
  const auto plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::all_of(text.begin(), text.end(), plain)) {
    out.append(1, '"').append(text).append(1, '"');
  } else {
    out += nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
}

void write_json(const Value& value, int open_levels, std::size_t indent, std::string& out);

void write_json_members(const Value& value, int open_levels, std::size_t indent, std::string& out) {
  const bool object = value.is(Value::Kind::kObject);
  const bool open =
      open_levels > 0 && !value.items.empty() && (object || !value.items[0].is(Value::Kind::kNumber));
  out += object ? '{' : '[';
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    if (i > 0) out += open ? "," : ", ";
    if (open) out.append(1, '\n').append(indent + 2, ' ');
    if (object) {
      write_json_text(value.keys[i], out);
      out += ": ";
    }
    write_json(value.items[i], open_levels - 1, indent + 2, out);
  }
  if (open) out.append(1, '\n').append(indent, ' ');
  out += object ? '}' : ']';
}

void write_json(const Value& value, int open_levels, std::size_t indent, std::string& out) {
  if (value.is(Value::Kind::kList) || value.is(Value::Kind::kObject)) {
    write_json_members(value, open_levels, indent, out);
  } else if (value.is(Value::Kind::kText)) {
    write_json_text(value.text, out);
  } else {
    out += !value.text.empty() ? value.text : std::isfinite(value.number) ? preview(value) : "null";
  }
}

}  // namespace

Value parse_json(std::string_view text, const std::string& source, bool limited, const TakeList& take) {
  ValueBuilder builder(text, source, limited, take);
  nlohmann::json::sax_parse(text, &builder, nlohmann::json::input_format_t::json, true, true);
  return builder.take();
}

std::string to_json(const Value& value, int open_levels) {
  std::string text;
  write_json(value, open_levels, 0, text);
  return text;
}

}  // namespace nashlag
