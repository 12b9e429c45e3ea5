#include "experiments/read/observations.h"

#include <fmt/format.h>

#include "experiments/plan/keys.h"

namespace nashlag {
namespace {

const std::vector<std::string> kLawNames = {"gaussian", "student", "relative"};
/// With fewer, a draw may be too large for a double.
constexpr Range kDegrees = {.low = 0.2};

}  // namespace

ObservationKeys::ObservationKeys(const Input& study) {
  resolved_.set("noise", study.has("noise") ? grid_.add(study["noise"], kNonNegative) : grid_.add(0));
  resolved_.set("cost_offset",
                study.has("cost_offset") ? grid_.add(study["cost_offset"], kAnyNumber) : grid_.add(0));
  if (study.has("operator")) read_operator(study["operator"]);
  if (study.has("noise_unit")) {
    in_spreads_ = study["noise_unit"].choice({"cost", "spread"}) == 1;
    resolved_.set("noise_unit", study["noise_unit"].value());
  }
  if (!study.has("noise_law")) return;
  for (const Input& law : one_or_more(study["noise_law"])) read_law(law);
  resolved_.set("noise_law", study["noise_law"].value());
}

void ObservationKeys::read_law(const Input& input) {
  Law& law = laws_.emplace_back(Law{static_cast<NoiseLaw::Type>(input["type"].choice(kLawNames)), {}});
  if (law.type == NoiseLaw::kRelative && in_spreads_)
    input["type"].reject(
        R"(has the cost itself as its unit, so it cannot stand beside "noise_unit": "spread")");
  const bool is_student = law.type == NoiseLaw::kStudent;
  input.allow_only(is_student ? std::vector<std::string>{"type", "degrees"} : std::vector<std::string>{"type"});
  is_student ? law.degrees.add(input["degrees"], kDegrees) : law.degrees.add(0);
  check_cell_count(static_cast<double>(size()), input);
}

void ObservationKeys::read_operator(const Input& input) {
  input.allow_only({"gain", "every"});
  Value& resolved = resolved_.set("operator", Value::object());
  resolved.set("gain",
               input.has("gain") ? grid_.add(input["gain"], kNonNegative) : grid_.add(OperatorSettings().gain));
  if (input.has("every")) resolved.set("every", grid_.add_wholes(input["every"], 1, kMaxIterations));
}

std::size_t ObservationKeys::size() const {
  std::size_t laws = laws_.empty() ? 1 : 0;
  for (const Law& law : laws_) laws += law.degrees.size();
  return laws * grid_.size();
}

void ObservationKeys::resolve(Value& study) const {
  for (const std::string& key : resolved_.keys) study.set(key, *resolved_.find(key));
}

void ObservationKeys::add_levels(Study& study) const {
  std::vector<NoiseLaw> laws(laws_.empty() ? 1 : 0);
  for (const Law& law : laws_) {
    for (std::size_t point = 0; point < law.degrees.size(); ++point)
      laws.push_back({law.type, law.degrees.point(point)[0]});
  }
  const bool has_degrees = std::ranges::count(laws, NoiseLaw::kStudent, &NoiseLaw::type) > 0;
  for (NoiseLaw& law : laws) {
    law.in_spreads = in_spreads_;
    for (std::size_t point = 0; point < grid_.size(); ++point) {
      const std::vector<double> values = grid_.point(point);
      OperatorSettings& pricing =
          study.observations.emplace_back(Observation{values[0], values[1], law}).pricing;
      std::vector<Field> fields = {{"noise", fmt::to_string(values[0])},
                                   {"cost_offset", fmt::to_string(values[1])}};
      if (values.size() > 2) fields.push_back({"operator.gain", fmt::to_string(pricing.gain = values[2])});
      if (values.size() > 3)
        fields.push_back(
            {"operator.every", fmt::to_string(pricing.every = static_cast<std::uint32_t>(values[3]))});
      if (in_spreads_) fields.push_back({"noise_unit", "spread"});
      if (!laws_.empty()) fields.push_back({"noise_law.type", kLawNames[law.type]});
      if (has_degrees)
        fields.push_back({"noise_law.degrees", law.degrees > 0 ? fmt::to_string(law.degrees) : ""});
      study.plan.factors[kObservation].push_back({0, "", std::move(fields)});
    }
  }
}

}  // namespace nashlag
