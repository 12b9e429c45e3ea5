// The entries of a "by-player" method.
#include <fmt/format.h>

#include <map>

#include "core/input/named.h"
#include "experiments/read/entries.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxListedParts = 8;
constexpr std::size_t kMaxPattern = 100'000;

/// The dotted key, in its entry, of the number that a field shows.
std::string key_in_entry(const Field& field) {
  return field.name.starts_with("method.") ? field.name.substr(field.name.find('.') + 1) : field.name;
}

bool is_grid_axis(const Value& entry, const std::string& key) {
  const Value* value = entry.find(key);
  if (const std::size_t dot = key.find('.'); value == nullptr && dot != std::string::npos)
    value = entry.find(key.substr(0, dot))->find(key.substr(dot + 1));
  return value != nullptr && value->is(Value::Kind::kList) && key != "action";
}

}  // namespace

void MethodEntry::read_parts(const Input& input, const Sources& sources) {
  input.allow_only({"type", "label", "each", "yardstick", "every", "awake"});
  Value resolved = Value::list();
  std::size_t length = 0;
  for (const Input& item : at_least_one(input["each"])) {
    const MethodType* const type = type_named(item, sources.catalog);
    if (type == nullptr) item.reject("must be the method of one player, so it cannot have a list of its own");
    const bool repeats = item.has("repeat") && !has_name(type->parameters, "repeat");
    Value own = item.value();
    if (repeats) own.erase("repeat");
    MethodEntry& part = parts_.emplace_back(item.with_value(own), sources);
    resolved.items.push_back(part.resolved());
    if (repeats)
      resolved.items.back().set(
          "repeat", Value::of(static_cast<double>(part.repeat_ = item["repeat"].whole(1, kMaxPattern))));
    if ((length += part.repeat_) > kMaxPattern)
      item.reject(fmt::format("takes the list past the limit of {} players", kMaxPattern));
    check_cell_count(static_cast<double>(size_ *= part.size()), item);
  }
  resolved_.set("each", std::move(resolved));
}

std::pair<Level, MethodChoice> MethodEntry::join_parts(std::size_t point) const {
  Level level{0, label_, {{"method.type", std::string(kByPlayer)}, {"method.each", ""}}};
  const double clock = clock_key_.empty() ? 0 : grid_.point(point % grid_.size())[0];
  if (!clock_key_.empty()) level.fields.push_back({"method." + clock_key_, fmt::to_string(clock)});
  MethodMix mix{{}, {}};
  std::map<std::string, std::size_t> places;
  std::string identity;
  std::size_t stride = size_;
  for (const MethodEntry& part : parts_) {
    stride /= part.size();
    auto [part_level, choice] = part.at(point / stride % part.size());
    const auto number = static_cast<std::size_t>(&part - parts_.data());
    for (const Field& field : part_level.fields) {
      if (const std::string key = key_in_entry(field); is_grid_axis(part.resolved_, key))
        level.fields.push_back({fmt::format("method.each.{}.{}", number, key), field.text});
    }
    if (number <= kMaxListedParts)
      level.fields[1].text += (number == 0 ? "" : " / ") + (number < kMaxListedParts ? part.label_ : "...");
    std::string own = choice.digest.hex();
    if (!clock_key_.empty() && part.clock_key_.empty()) {
      set_clock(clock, choice.mix.methods[0].clock);
      own += fmt::format(" {}={}", clock_key_, clock);
    }
    const auto [at, added] = places.try_emplace(own, places.size());
    if (added) mix.methods.push_back(std::move(choice.mix.methods[0]));
    mix.pattern.insert(mix.pattern.end(), part.repeat_, at->second);
    identity += fmt::format("{} {}\n", own, part.repeat_);
  }
  level.fields.push_back({"queries_per_iteration", mix.has(Signal::kTwoPoint) ? "2" : "1"});
  return {std::move(level), MethodChoice{std::move(mix), digest_of(identity)}};
}

}  // namespace nashlag
