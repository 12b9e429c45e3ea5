#include "experiments/read/vary.h"

#include <fmt/format.h>

#include "experiments/read/overrides.h"

namespace nashlag {
namespace {

constexpr std::string_view kPrefix = "game.";

std::string within_game(const std::string& key) { return key.substr(kPrefix.size()); }

}  // namespace

Variation::Variation(const Input& study) {
  if (!study.has("vary")) return;
  const Input& input = input_.emplace(study["vary"]);
  input.allow_only(input.value().keys);
  for (const std::string& key : input.value().keys) {
    if (!key.starts_with(kPrefix) || key.find(".+") != std::string::npos) {
      input[key].reject(
          R"(must be a dotted key of the game, such as "game.peak_price"; other numbers take a list where they stand)");
    }
    resolved_.set(key, grid_.add(input[key], kAnyNumber));
  }
}

void Variation::refuse_replaced(const GameEntry& game) const {
  const Value* const list = game.resolved.find("drift");
  for (std::size_t d = 0; list != nullptr && d < list->items.size(); ++d) {
    const Value* const drifting = list->items[d].find("key");
    const Value* const type = list->items[d].find("type");
    if (drifting == nullptr || type == nullptr || type->text == "walk") continue;
    for (const std::string& key : resolved_.keys) {
      if (!(within_game(key) + ".").starts_with(drifting->text + ".")) continue;
      (*input_)[key].reject(fmt::format(
          R"(in the game {0}, drift.{1} replaces this number, so all its values would give the same runs; vary a number under "game.drift.{1}" instead)",
          game.label, d));
    }
  }
}

Value Variation::base_of(const GameEntry& game) const {
  Value base = game.resolved;
  if (!input_) return base;
  Value written = game.written();
  const std::vector<double> first = grid_.point(0);
  for (std::size_t axis = 0; axis < first.size(); ++axis) {
    const std::string& key = resolved_.keys[axis];
    const std::string place = fmt::format("{}: in the game {}", (*input_)[key].place(), game.label);
    const std::string path = within_game(key);
    const std::string outer = path.substr(0, path.rfind('.'));
    if (outer != path && member_at(written, outer, place).find("csv") != nullptr)
      member_at(base, outer, place) = member_at(written, outer, place);
    Value& present = member_at(base, path, place);
    // A key that is left out may have a default. The game judges it.
    const bool is_left_out = present.is(Value::Kind::kObject) && present.keys.empty();
    if (!present.is(Value::Kind::kNumber) && !is_left_out) {
      throw InputError(
          fmt::format("{}, it must name a number, but names {}{}", place, preview(present),
                      present.is(Value::Kind::kList) ? "; add a position, as in " + key + ".0" : ""));
    }
    present = Value::of(first[axis]);
  }
  return base;
}

std::pair<Level, GameChoice> Variation::at(std::size_t point, const GameEntry& game, Value& base,
                                           const std::optional<Input>& start) const {
  Level level{0, game.label, {{"game.type", base.find("type")->text}}};
  std::string where;
  const std::vector<double> values = grid_.point(point);
  for (std::size_t axis = 0; axis < values.size(); ++axis) {
    const std::string& key = resolved_.keys[axis];
    member_at(base, within_game(key), key) = Value::of(values[axis]);
    level.fields.push_back({key, fmt::to_string(values[axis])});
    where += fmt::format(" {}={}", key, values[axis]);
  }
  if (!input_) return {std::move(level), game.choice(base, start)};
  const std::string place = fmt::format("{}: vary, at{}: ", input_->file(), where);
  try {
    GameChoice choice = game.choice(base, start);
    choice.source.insert(0, place);
    return {std::move(level), std::move(choice)};
  } catch (const InputError& fault) {
    throw InputError(place + fault.what());
  }
}

}  // namespace nashlag
