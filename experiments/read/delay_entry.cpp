#include <fmt/format.h>

#include <algorithm>

#include "core/input/named.h"
#include "experiments/read/entries.h"
#include "experiments/read/series/series.h"

namespace nashlag {

DelayEntry::DelayEntry(const Input& input, const Sources& sources)
    : input_(input), type_(&type_of(input, delay_types())), label_(read_label(input)) {
  input.allow_only(names_of(type_->keys, {"type", "label", "loss"}));
  resolved_.set("type", Value::of(type_->name));
  if (label_) resolved_.set("label", Value::of(*label_));
  for (const Key& key : type_->keys) {
    if (key.name == "heterogeneous") {
      resolved_.set(key.name, Value::flag(input.has(key.name) && input[key.name].flag()));
    } else if (key.name == "values") {
      resolved_.set(key.name, resolve_series(input[key.name], sources.folder, sources.listener));
    } else {
      axes_.push_back(key.name);
      resolved_.set(key.name, grid_.add(input[key.name], kAnyNumber));
    }
  }
  axes_.emplace_back("loss");
  resolved_.set("loss", input.has("loss") ? grid_.add(input["loss"], kZeroToOne) : grid_.add(0));
}

void DelayEntry::tell_apart(std::vector<DelayEntry>& entries) {
  std::vector<Digest> series;
  for (DelayEntry& entry : entries) {
    const Value* values = entry.resolved_.find("values");
    if (values == nullptr || entry.label_) continue;
    const Digest digest = digest_of(*values);
    const std::size_t at = std::find(series.begin(), series.end(), digest) - series.begin();
    if (at == series.size()) series.push_back(digest);
    if (at > 0) entry.number_ = fmt::format(" {}", at + 1);
  }
}

std::pair<Level, DelayChoice> DelayEntry::at(std::size_t point) const {
  const std::vector<double> values = grid_.point(point);
  const auto axis_of = [&](const std::string& key) {
    return std::find(axes_.begin(), axes_.end(), key) - axes_.begin();
  };
  Value chosen = Value::object();
  std::vector<Field> fields;
  for (const std::string& key : resolved_.keys) {
    if (key == "label") continue;
    const std::size_t axis = axis_of(key);
    const Value& value = chosen.set(key, axis < axes_.size() ? Value::of(values[axis]) : *resolved_.find(key));
    fields.push_back({"delay." + key, value.is(Value::Kind::kText) ? value.text
                                      : value.is(Value::Kind::kList)
                                          ? fmt::format("{} values", value.items.size())
                                          : preview(value)});
  }
  const Input input = input_.with_value(chosen);
  Delay delay = type_->make(input);
  delay.loss = values.back();
  const std::string label = label_.value_or(type_->label(input) + number_ +
                                            (delay.loss > 0 ? fmt::format(" loss {}", delay.loss) : ""));
  return {Level{0, label, std::move(fields)}, DelayChoice{std::move(delay), digest_of(chosen)}};
}

}  // namespace nashlag
