#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "baselines/non_learners.h"
#include "core/input/named.h"
#include "experiments/read/entries.h"
#include "experiments/read/series/series.h"

namespace nashlag {
namespace {

struct SchedulePart {
  const char* name;
  double Schedule::*member;
  Range range;
};

constexpr std::array<SchedulePart, 4> kScheduleParts = {
    {{"scale", &Schedule::scale, kPositive},
     {"offset", &Schedule::offset, kNonNegative},
     {"exponent", &Schedule::exponent, Range{.low = 0, .high = 10}},
     {"max", &Schedule::max, kPositive}}};

const std::vector<std::string> kMirrorNames = {"euclidean", "entropic"};

constexpr Range kChance = {.low = 0, .high = 1, .excludes_low = true};

}  // namespace

const MethodType* MethodEntry::type_named(const Input& input, const Catalog& catalog) {
  std::vector<std::string> names = names_of(non_learners(), names_of(catalog.methods()));
  if (!has_name(catalog.methods(), kByPlayer)) names.emplace_back(kByPlayer);
  const std::string& name = names[input["type"].choice(names)];
  const MethodType* type = find_named(catalog.methods(), name);
  return type != nullptr ? type : find_named(non_learners(), name);
}

void MethodEntry::set_clock(double value, OwnClock& clock) const {
  if (clock_key_ == "every") {
    clock.every = static_cast<std::uint32_t>(value);
  } else {
    clock.awake = value;
  }
}

MethodEntry::MethodEntry(const Input& input, const Sources& sources, bool has_budget)
    : has_budget_(has_budget) {
  method_.type = type_named(input, sources.catalog);
  label_ = read_label(input).value_or(input["type"].text());
  resolved_.set("type", Value::of(input["type"].text()));
  resolved_.set("label", Value::of(label_));
  if (input.has("yardstick") && (method_.type == nullptr || !has_name(method_.type->parameters, "yardstick")))
    resolved_.set("yardstick", Value::flag(input["yardstick"].flag()));
  method_.type != nullptr ? read_method(input, sources) : read_parts(input, sources);
  read_clock(input);
  for (std::size_t p = 0; p < parts_.size(); ++p) {
    for (MethodNumber number : parts_[p].numbers_) {
      number.field = fmt::format("method.each.{}.{}", p, number.key);
      number.part = p;
      numbers_.push_back(std::move(number));
    }
  }
  check_cell_count(static_cast<double>(size_ *= grid_.size()), input);
}

void MethodEntry::read_method(const Input& input, const Sources& sources) {
  const MethodType& type = *method_.type;
  MethodSettings& settings = method_.settings = type.defaults();
  std::vector<std::string> keys = {"type", "label", "yardstick", "every", "awake"};
  if (type.conduct != Conduct::kLearns) {
    if (type.conduct == Conduct::kFixed) keys.emplace_back("action");
    input.allow_only(keys);
    settings.feedback = FeedbackPolicy::kLatest;
    if (!input.has("action")) return;
    const Value& action =
        resolved_.set("action", resolve_series(input["action"], sources.folder, sources.listener));
    const Input given = input["action"].with_value(action);
    method_.action = action.is(Value::Kind::kNumber) ? std::vector{given.number()} : given.numbers();
    return;
  }
  if (input.has("mirror") && !type.takes_mirror)
    input["mirror"].reject(type.name + " takes no mirror: it has a geometry of its own");
  if (input.has("step") && !type.takes_step)
    input["step"].reject(type.name + " takes no step: it chooses its own");
  if (input.has("radius") && !type.radius) input["radius"].reject(type.name + " takes no radius");
  keys.insert(keys.begin() + 2, {"step", "radius", "mirror", "feedback"});
  input.allow_only(names_of(type.parameters, keys));
  code_ = sources.catalog.code_of_method(type.name);
  if (input.has("mirror")) settings.mirror = static_cast<Mirror>(input["mirror"].choice(kMirrorNames));
  if (input.has("feedback"))
    settings.feedback = static_cast<FeedbackPolicy>(input["feedback"].choice(kPolicyNames));
  if (type.takes_step) read_schedule(input, "step", type.step);
  if (type.radius) read_schedule(input, "radius", *type.radius);
  for (const Parameter& parameter : type.parameters) {
    if (!parameter.choices.empty()) {
      double& value = settings.parameters[parameter.name];
      if (input.has(parameter.name))
        value = static_cast<double>(input[parameter.name].choice(parameter.choices));
      resolved_.set(parameter.name, Value::of(parameter.text_of(value)));
      continue;
    }
    read_number(&input, parameter.name,
                {parameter.name, "method." + parameter.name, parameter.range, parameter.fallback}, resolved_);
  }
  if (type.takes_mirror)
    resolved_.set("mirror", Value::of(kMirrorNames[static_cast<std::size_t>(settings.mirror)]));
  resolved_.set("feedback", Value::of(kPolicyNames[static_cast<std::size_t>(settings.feedback)]));
}

void MethodEntry::read_clock(const Input& input) {
  for (const std::string key : {"every", "awake"}) {
    if (!input.has(key) || (method_.type != nullptr && has_name(method_.type->parameters, key))) continue;
    if (!clock_key_.empty()) input[key].reject(R"(cannot stand beside "every": a player has one clock)");
    clock_key_ = key;
    const bool whole = key == "every";
    read_number(&input, key, {key, "method." + key, whole ? Range{1, kMaxIterations} : kChance, 1, whole},
                resolved_);
  }
}

void MethodEntry::read_number(const Input* object, const std::string& name, MethodNumber number,
                              Value& resolved) {
  static const std::vector<Tunable> nothing;
  const std::optional<Input> given =
      object != nullptr && object->has(name) ? std::optional((*object)[name]) : std::nullopt;
  const std::vector<Tunable>& declared = method_.type != nullptr ? method_.type->tunable : nothing;
  if (auto shown =
          read_method_number(given ? &*given : nullptr, has_budget_ ? &declared : nullptr, number, grid_))
    resolved.set(name, std::move(*shown));
  // The entropic step multiplies the gradient in an exponent, so it has the unit of an action once less.
  if (number.search && number.key == "step.scale" && method_.settings.mirror == Mirror::kEntropic)
    number.search->action_power = std::max(number.search->action_power - 1, 0.0);
  numbers_.push_back(std::move(number));
}

void MethodEntry::read_schedule(const Input& input, const std::string& name, const Schedule& fallback) {
  const std::optional<Input> given = input.has(name) ? std::optional(input[name]) : std::nullopt;
  if (given) given->allow_only({"scale", "offset", "exponent", "max"});
  Value& schedule = resolved_.set(name, Value::object());
  for (const SchedulePart& part : kScheduleParts) {
    const std::string key = name + "." + part.name;
    read_number(given ? &*given : nullptr, part.name, {key, key, part.range, fallback.*part.member}, schedule);
  }
}

std::vector<double> MethodEntry::values_at(std::size_t point) const {
  std::vector<double> values = grid_.point(point % grid_.size());
  std::size_t stride = size_;
  for (const MethodEntry& part : parts_) {
    stride /= part.size();
    for (const double value : part.values_at(point / stride % part.size())) values.push_back(value);
  }
  return values;
}

std::pair<Level, MethodChoice> MethodEntry::with_values(std::span<const double> values) const {
  if (!parts_.empty()) return join_parts(values);
  const MethodType& type = *method_.type;
  auto value = values.begin();
  PlayerMethod method = method_;
  MethodSettings& settings = method.settings;
  std::vector<Field> fields = {{"method.type", type.name}};
  const auto take = [&](std::string name, double& setting) {
    setting = *value++;
    if (std::isfinite(setting)) fields.push_back({std::move(name), fmt::to_string(setting)});
  };
  if (type.takes_step) {
    for (const SchedulePart& part : kScheduleParts)
      take(std::string("step.") + part.name, settings.step.*part.member);
  }
  if (type.radius) {
    for (const SchedulePart& part : kScheduleParts)
      take(std::string("radius.") + part.name, settings.radius.*part.member);
  }
  for (const Parameter& parameter : type.parameters) {
    const std::string field = "method." + parameter.name;
    double& setting = settings.parameters[parameter.name];
    parameter.choices.empty() ? take(field, setting) : fields.push_back({field, parameter.text_of(setting)});
  }
  if (!clock_key_.empty()) {
    set_clock(*value, method.clock);
    fields.push_back({"method." + clock_key_, fmt::to_string(*value)});
  }
  if (!method.action.empty())
    fields.push_back({"method.action", fmt::format("{}", fmt::join(method.action, " "))});
  for (const char* name : {"mirror", "feedback"}) {
    if (const Value* chosen = resolved_.find(name)) fields.push_back({name, chosen->text});
  }
  std::string identity = code_;
  for (const Field& field : fields) identity.append(field.name).append("=").append(field.text).append("\n");
  fields.push_back({"queries_per_iteration", type.signal == Signal::kTwoPoint ? "2" : "1"});
  return {Level{0, label_, std::move(fields)}, MethodChoice{{{std::move(method)}}, digest_of(identity)}};
}

}  // namespace nashlag
