#include "core/input/value.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

namespace nashlag {
namespace {

constexpr std::size_t kPreviewItems = 6;
constexpr std::size_t kPreviewCharacters = 120;

/// Edits between two words, ignoring case. Swapping two neighbours is one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i])) == std::tolower(static_cast<unsigned char>(b[j]));
  };
  std::vector<std::vector<std::size_t>> edits(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  std::iota(edits[0].begin(), edits[0].end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    edits[i][0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      edits[i][j] = std::min(
          {edits[i - 1][j] + 1, edits[i][j - 1] + 1, edits[i - 1][j - 1] + (same(i - 1, j - 1) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1)) {
        edits[i][j] = std::min(edits[i][j], edits[i - 2][j - 2] + 1);
      }
    }
  }
  return edits.back().back();
}

std::string preview_members(const Value& value) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < std::min(value.items.size(), kPreviewItems); ++i) {
    const Value& item = value.items[i];
    const std::string shown = item.is(Value::Kind::kList)     ? "[...]"
                              : item.is(Value::Kind::kObject) ? "{...}"
                                                              : preview(item);
    parts.push_back(value.keys.empty() ? shown : fmt::format("\"{}\": {}", value.keys[i], shown));
  }
  if (value.items.size() > kPreviewItems) parts.emplace_back("...");
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

Value Value::of(const std::vector<double>& numbers) {
  Value result = list();
  for (const double number : numbers) result.items.push_back(of(number));
  return result;
}

Value Value::of(const std::vector<std::string>& texts) {
  Value result = list();
  for (const std::string& text : texts) result.items.push_back(of(text));
  return result;
}

const Value* Value::find(std::string_view key) const {
  const auto at = std::find(keys.begin(), keys.end(), key);
  return at == keys.end() ? nullptr : &items[at - keys.begin()];
}

Value* Value::find(std::string_view key) { return const_cast<Value*>(std::as_const(*this).find(key)); }

Value& Value::set(std::string_view key, Value value) {
  if (Value* present = find(key)) return *present = std::move(value);
  keys.emplace_back(key);
  return items.emplace_back(std::move(value));
}

void Value::erase(std::string_view key) {
  const auto at = std::find(keys.begin(), keys.end(), key);
  if (at == keys.end()) return;
  items.erase(items.begin() + (at - keys.begin()));
  keys.erase(at);
}

std::string preview(const Value& value) {
  switch (value.kind) {
    case Value::Kind::kFlag:
      return value.number != 0 ? "true" : "false";
    case Value::Kind::kNumber:
      return fmt::format("{}", value.number);
    case Value::Kind::kText:
      return value.text.size() > kPreviewCharacters ? "a long text" : fmt::format("{:?}", value.text);
    case Value::Kind::kList:
      return "[" + preview_members(value) + "]";
    case Value::Kind::kObject:
      return "{" + preview_members(value) + "}";
    default:
      return "null";
  }
}

std::size_t Value::count_of_values() const {
  std::size_t count = 1;
  for (const Value& item : items) count += item.count_of_values();
  return count;
}

std::string origin_of(const Value& value) {
  const char* const word = value.counts_lines ? "line" : "row";
  if (value.items.empty()) return fmt::format("{}, {} {}", *value.file, word, value.row);
  return fmt::format("{}, {}s {} to {}", *value.file, word, value.items.front().row, value.items.back().row);
}

std::string preview_point(std::span<const double> point) {
  return fmt::format("({:.6g}{})", fmt::join(point.first(std::min(point.size(), kPreviewItems)), ", "),
                     point.size() > kPreviewItems ? ", ..." : "");
}

std::string suggest(std::string_view word, const std::vector<std::string>& choices) {
  word = word.substr(0, kPreviewCharacters);
  const std::string* nearest = nullptr;
  std::size_t fewest = word.size() < 5 ? 2 : 3;
  for (const std::string& choice : choices) {
    const bool shares_start = word.size() >= 3 && (choice.starts_with(word) || word.starts_with(choice));
    const std::size_t edits = std::min(edit_distance(word, choice), shares_start ? 2 : fewest);
    if (edits < fewest) {
      fewest = edits;
      nearest = &choice;
    }
  }
  const std::string all = fmt::format("(one of: {})", fmt::join(choices, ", "));
  return nearest != nullptr ? fmt::format("did you mean \"{}\"? {}", *nearest, all) : all;
}

}  // namespace nashlag
