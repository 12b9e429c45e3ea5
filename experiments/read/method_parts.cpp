// The entries of a "by-player" method.
#include <fmt/format.h>

#include <map>

#include "core/input/named.h"
#include "experiments/read/entries.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxListedParts = 8;
constexpr std::size_t kMaxPattern = 100'000;

/// A part's number is a column if it varies, or if a search has set it, as it does the largest radius.
bool is_shown(const MethodNumber& number, double value) {
  return number.search || number.given.size() > 1 ||
         value != (number.given.empty() ? number.fallback : number.given[0]);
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
    MethodEntry& part = parts_.emplace_back(item.with_value(own), sources, has_budget_);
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

std::optional<std::size_t> MethodEntry::part_of(std::size_t player) const {
  std::size_t length = 0;
  for (const MethodEntry& part : parts_) length += part.repeat_;
  if (length == 0) return std::nullopt;
  std::size_t part = 0;
  for (std::size_t place = player % length; place >= parts_[part].repeat_; ++part)
    place -= parts_[part].repeat_;
  return part;
}

std::pair<Level, MethodChoice> MethodEntry::join_parts(std::span<const double> values) const {
  Level level{0, label_, {{"method.type", std::string(kByPlayer)}, {"method.each", ""}}};
  const double clock = clock_key_.empty() ? 0 : values[0];
  if (!clock_key_.empty()) level.fields.push_back({"method." + clock_key_, fmt::to_string(clock)});
  MethodMix mix{{}, {}};
  std::map<std::string, std::size_t> places;
  std::string identity;
  std::size_t next = clock_key_.empty() ? 0 : 1;
  for (const MethodEntry& part : parts_) {
    MethodChoice choice = part.with_values(values.subspan(next, part.numbers_.size())).second;
    const auto number = static_cast<std::size_t>(&part - parts_.data());
    for (const std::size_t end = next + part.numbers_.size(); next < end; ++next) {
      if (is_shown(numbers_[next], values[next]))
        level.fields.push_back({numbers_[next].field, fmt::to_string(values[next])});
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
