#include <fmt/format.h>

#include <cmath>

#include "core/input/named.h"
#include "experiments/read/entries.h"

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
const std::vector<std::string> kPolicyNames = {"oldest", "all", "latest"};

}  // namespace

MethodEntry::MethodEntry(const Input& input, const Sources& sources)
    : type_(&type_of(input, sources.catalog.methods())), settings_(type_->defaults()) {
  if (input.has("mirror") && !type_->takes_mirror)
    input["mirror"].reject(type_->name + " takes no mirror: it has a geometry of its own");
  if (input.has("step") && !type_->takes_step)
    input["step"].reject(type_->name + " takes no step: it chooses its own");
  if (input.has("radius") && !type_->radius) input["radius"].reject(type_->name + " takes no radius");
  input.allow_only(
      names_of(type_->parameters, {"type", "label", "step", "radius", "mirror", "feedback", "yardstick"}));
  label_ = read_label(input).value_or(type_->name);
  code_ = sources.catalog.code_of_method(type_->name);
  if (input.has("mirror")) settings_.mirror = static_cast<Mirror>(input["mirror"].choice(kMirrorNames));
  if (input.has("feedback"))
    settings_.feedback = static_cast<FeedbackPolicy>(input["feedback"].choice(kPolicyNames));

  resolved_.set("type", Value::of(type_->name));
  resolved_.set("label", Value::of(label_));
  if (input.has("yardstick") && !has_name(type_->parameters, "yardstick"))
    resolved_.set("yardstick", Value::flag(input["yardstick"].flag()));
  if (type_->takes_step) read_schedule(input, "step", type_->step);
  if (type_->radius) read_schedule(input, "radius", *type_->radius);
  for (const Parameter& parameter : type_->parameters) {
    resolved_.set(parameter.name, input.has(parameter.name) ? grid_.add(input[parameter.name], parameter.range)
                                                            : grid_.add(parameter.fallback));
  }
  if (type_->takes_mirror)
    resolved_.set("mirror", Value::of(kMirrorNames[static_cast<std::size_t>(settings_.mirror)]));
  resolved_.set("feedback", Value::of(kPolicyNames[static_cast<std::size_t>(settings_.feedback)]));
}

void MethodEntry::read_schedule(const Input& input, const std::string& name, const Schedule& fallback) {
  if (input.has(name)) input[name].allow_only({"scale", "offset", "exponent", "max"});
  Value& schedule = resolved_.set(name, Value::object());
  for (const SchedulePart& part : kScheduleParts) {
    const bool given = input.has(name) && input[name].has(part.name);
    Value values = given ? grid_.add(input[name][part.name], part.range) : grid_.add(fallback.*part.member);
    if (std::isfinite(values.number)) schedule.set(part.name, std::move(values));
  }
}

std::pair<Level, MethodChoice> MethodEntry::at(std::size_t point) const {
  const std::vector<double> values = grid_.point(point);
  auto value = values.begin();
  MethodSettings settings = settings_;
  std::vector<Field> fields = {{"method.type", type_->name}};
  const auto take = [&](std::string name, double& setting) {
    setting = *value++;
    if (std::isfinite(setting)) fields.push_back({std::move(name), fmt::to_string(setting)});
  };
  if (type_->takes_step) {
    for (const SchedulePart& part : kScheduleParts)
      take(std::string("step.") + part.name, settings.step.*part.member);
  }
  if (type_->radius) {
    for (const SchedulePart& part : kScheduleParts)
      take(std::string("radius.") + part.name, settings.radius.*part.member);
  }
  for (const Parameter& parameter : type_->parameters)
    take("method." + parameter.name, settings.parameters[parameter.name]);
  for (const char* name : {"mirror", "feedback"}) {
    if (const Value* chosen = resolved_.find(name)) fields.push_back({name, chosen->text});
  }
  std::string identity = code_;
  for (const Field& field : fields) identity.append(field.name).append("=").append(field.text).append("\n");
  fields.push_back({"queries_per_iteration", type_->signal == Signal::kTwoPoint ? "2" : "1"});
  return {Level{0, label_, std::move(fields)}, MethodChoice{type_, std::move(settings), digest_of(identity)}};
}

}  // namespace nashlag
