#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/input/named.h"
#include "experiments/read/entries.h"
#include "experiments/read/series/series.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxNamedParts = 4;

}  // namespace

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
    } else if (key.name == "each") {
      read_parts(input[key.name], sources);
    } else {
      axes_.push_back(key.name);
      resolved_.set(key.name, grid_.add(input[key.name], kAnyNumber));
    }
  }
  axes_.emplace_back("loss");
  resolved_.set("loss", input.has("loss") ? grid_.add(input["loss"], kZeroToOne) : grid_.add(0));
  check_cell_count(static_cast<double>(size_ *= grid_.size()), input);
}

void DelayEntry::read_parts(const Input& list, const Sources& sources) {
  Value resolved = Value::list();
  for (const Input& item : at_least_one(list)) {
    if (item.has("each")) item.reject("must be the delay of one player, so it cannot have a list of its own");
    const DelayEntry& part = parts_.emplace_back(item, sources);
    resolved.items.push_back(part.resolved());
    check_cell_count(static_cast<double>(size_ *= part.size()), item);
  }
  resolved_.set("each", std::move(resolved));
}

const Value* DelayEntry::unnamed() const {
  if (label_) return nullptr;
  const auto hides = [](const DelayEntry& part) { return part.unnamed() != nullptr; };
  const bool cut = parts_.size() > kMaxNamedParts || std::any_of(parts_.begin(), parts_.end(), hides);
  return resolved_.find(cut ? "each" : "values");
}

void DelayEntry::tell_apart(std::vector<DelayEntry>& entries) {
  std::map<const DelayType*, std::vector<Digest>> by_type;
  for (DelayEntry& entry : entries) {
    const Value* values = entry.unnamed();
    if (values == nullptr) continue;
    std::vector<Digest>& series = by_type[entry.type_];
    const Digest digest = digest_of(*values);
    const std::size_t at = std::find(series.begin(), series.end(), digest) - series.begin();
    if (at == series.size()) series.push_back(digest);
    if (at > 0) entry.number_ = fmt::format(" {}", at + 1);
  }
}

void DelayEntry::join_parts(std::size_t point, double loss, Level& level, DelayChoice& choice) const {
  std::vector<Delay> laws;
  std::vector<Digest> digests;
  std::string identity = fmt::to_string(loss);
  std::size_t stride = size_ / grid_.size();
  for (const DelayEntry& part : parts_) {
    stride /= part.size();
    const auto [part_level, part_choice] = part.at(point / stride % part.size());
    for (const Field& field : part_level.fields) {
      const std::string key = field.name.substr(field.name.find('.') + 1);
      if (key != "values" && part.resolved_.find(key)->is(Value::Kind::kList))
        level.fields.push_back({fmt::format("delay.each.{}.{}", laws.size(), key), field.text});
    }
    if (laws.size() <= kMaxNamedParts)
      level.label +=
          (laws.empty() ? "by player: " : " / ") + (laws.size() < kMaxNamedParts ? part_level.label : "...");
    Delay& law = laws.emplace_back(part_choice.delay);
    law.loss += loss * (1 - law.loss);
    identity += digests.emplace_back(part_choice.digest).hex();
  }
  const bool alike = std::count(digests.begin(), digests.end(), digests[0]) == std::ssize(digests);
  choice = {alike ? laws[0] : Delay::by_player(laws), digest_of(identity)};
}

std::pair<Level, DelayChoice> DelayEntry::at(std::size_t point) const {
  const std::vector<double> values = grid_.point(point % grid_.size());
  const auto axis_of = [&](const std::string& key) {
    return std::find(axes_.begin(), axes_.end(), key) - axes_.begin();
  };
  Value chosen = Value::object();
  Level level{0, "", {}};
  for (const std::string& key : resolved_.keys) {
    if (key == "label" || key == "each") continue;
    const std::size_t axis = axis_of(key);
    const Value& value = chosen.set(key, axis < axes_.size() ? Value::of(values[axis]) : *resolved_.find(key));
    level.fields.push_back({"delay." + key, value.is(Value::Kind::kText) ? value.text
                                            : value.is(Value::Kind::kList)
                                                ? fmt::format("{} values", value.items.size())
                                                : preview(value)});
  }
  const double loss = values.back();
  DelayChoice choice;
  if (parts_.empty()) {
    const Input input = input_.with_value(chosen);
    choice = {type_->make(input), digest_of(chosen)};
    choice.delay.loss = loss;
    level.label = type_->label(input);
  } else {
    join_parts(point / grid_.size(), loss, level, choice);
  }
  const char* const of_whom = parts_.empty() ? "" : ", all with";
  level.label =
      label_.value_or(level.label + number_ + (loss > 0 ? fmt::format("{} loss {}", of_whom, loss) : ""));
  return {std::move(level), std::move(choice)};
}

}  // namespace nashlag
