#include "experiments/read/overrides.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "experiments/common/json.h"
#include "experiments/common/limits.h"
#include "experiments/common/wording.h"
#include "experiments/read/text_file.h"
#include "nashlag/input.h"

namespace nashlag {
namespace {

/// A shell eats the quotes of a text, so a bare word or path counts as one.
Value override_value(const std::string& text, const std::string& source) {
  const bool bare = !text.empty() && (std::isalpha(static_cast<unsigned char>(text[0])) != 0 ||
                                      text[0] == '/' || text.starts_with("./") || text.starts_with("../"));
  if (bare && text != "true" && text != "false" && text != "null") return Value::of(as_utf8(text));
  return parse_json(text, source);
}

Value& member_to_set(Value& outer, const std::string& name, const std::string& source) {
  if (outer.is(Value::Kind::kObject)) {
    Value* present = outer.find(name);
    return present != nullptr ? *present : outer.set(name, Value::object());
  }
  if (!outer.is(Value::Kind::kList)) {
    throw InputError(
        fmt::format("{}: {} has no \"{}\" inside it; set it as a whole", source, preview(outer), name));
  }
  if (name == "+") return outer.items.emplace_back(Value::object());
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), index);
  if (error != std::errc() || end != name.data() + name.size() || index >= outer.items.size()) {
    throw InputError(fmt::format("{}: \"{}\" must be a position, from 0, in a list of {}", source, name,
                                 outer.items.size()));
  }
  return outer.items[index];
}

}  // namespace

std::string run_command(const std::string& program, const std::string& study,
                        const std::vector<std::string>& overrides) {
  std::string command = shell_word(as_utf8(program)) + " run " + shell_word(as_utf8(study));
  for (const std::string& assignment : overrides) command += " --set " + shell_word(as_utf8(assignment));
  return command;
}

Value& member_at(Value& root, const std::string& key, const std::string& source) {
  Value* target = &root;
  for (std::size_t start = 0, depth = 0; start <= key.size(); ++depth) {
    const std::size_t end = std::min(key.find('.', start), key.size());
    if (end == start) throw InputError(source + ": a part of the dotted key is empty");
    if (depth == kMaxNesting)
      throw InputError(fmt::format("{}: is past the limit on nesting, {} levels", source, kMaxNesting));
    target = &member_to_set(*target, key.substr(start, end - start), source);
    start = end + 1;
  }
  return *target;
}

void apply_override(const std::string& assignment, Value& study) {
  const std::string source = "--set " + assignment.substr(0, 200);
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) throw InputError(source + ": must have the form KEY=VALUE");
  Value& target = member_at(study, assignment.substr(0, equals), source);
  target = override_value(assignment.substr(equals + 1), source);
}

}  // namespace nashlag
