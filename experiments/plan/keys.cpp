#include "experiments/plan/keys.h"

#include <fmt/format.h>

#include "core/input/value.h"
#include "experiments/common/limits.h"

namespace nashlag {

std::optional<std::string> read_label(const Input& object, const char* key) {
  if (!object.has(key)) return std::nullopt;
  const std::string& text = object[key].text();
  if (text.empty() || text.size() > kMaxLabelBytes || text.find('\0') != std::string::npos) {
    object[key].reject(
        fmt::format("must have from 1 to {} bytes (the limit), none of them zero", kMaxLabelBytes));
  }
  return text;
}

std::string read_prose(const Input& input) {
  const std::string& text = input.text();
  if (text.empty() || text.find('\0') != std::string::npos)
    input.reject("must have at least one byte, and none that is zero");
  return text;
}

std::vector<Input> at_least_one(const Input& list) {
  std::vector<Input> items = list.items();
  if (items.empty()) list.reject("must hold at least one entry");
  return items;
}

std::vector<Input> one_or_more(const Input& input) {
  return input.value().is(Value::Kind::kList) ? at_least_one(input) : std::vector{input};
}

}  // namespace nashlag
