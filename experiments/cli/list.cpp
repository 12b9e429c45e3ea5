#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "baselines/non_learners.h"
#include "core/sets/set_types.h"
#include "experiments/cli/commands.h"
#include "experiments/read/entries.h"

namespace nashlag {
namespace {

void print_entry(const std::string& name, const std::string& summary, const std::vector<Key>& keys) {
  fmt::print("\n  {}: {}\n", name, summary);
  for (const Key& key : keys) {
    fmt::print("    {:<14} {}{}\n", key.name, key.meaning,
               key.fallback.empty() ? "" : " (default: " + key.fallback + ")");
  }
}

template <class Type>
void print_types(const char* heading, const std::vector<Type>& types) {
  fmt::print("{}\n", heading);
  for (const Type& type : types) print_entry(type.name, type.summary, type.keys);
}

std::string describe(const Schedule& schedule) {
  return fmt::format("scale {}, offset {}, exponent {}{}", schedule.scale, schedule.offset, schedule.exponent,
                     std::isfinite(schedule.max) ? fmt::format(", max {}", schedule.max) : "");
}

std::vector<Key> keys_of(const MethodType& type) {
  std::vector<Key> keys;
  if (type.takes_step) keys.push_back({"step", "a schedule", describe(type.step)});
  if (type.radius) keys.push_back({"radius", "a schedule", describe(*type.radius)});
  for (const Parameter& parameter : type.parameters) {
    const std::string choices = fmt::format(": {}", fmt::join(parameter.choices, " or "));
    keys.push_back({parameter.name, parameter.meaning + (parameter.choices.empty() ? "" : choices),
                    parameter.text_of(parameter.fallback)});
  }
  if (type.takes_mirror) keys.push_back({"mirror", "euclidean, or entropic on simplices", "euclidean"});
  keys.push_back({"feedback", "oldest, all or latest", kPolicyNames[static_cast<std::size_t>(type.feedback)]});
  std::string tunable;
  for (const Tunable& own : type.tunable) {
    if ((own.key.starts_with("step.") && !type.takes_step) || (own.key.starts_with("radius.") && !type.radius))
      continue;
    tunable += fmt::format("{}{} from {} to {}", tunable.empty() ? "" : ", ", own.key, own.low, own.high);
  }
  if (!tunable.empty()) keys.push_back({"(tuned)", "a budget searches " + tunable});
  keys.push_back({"yardstick", "true to show it without a rank", "false"});
  return keys;
}

}  // namespace

void print_catalog(const Catalog& catalog) {
  print_types("GAMES", catalog.games());
  print_entry("any game", "it may also have these keys",
              {{"drift", "a list of {key, type, ...}; the types are steps, linear, sine and walk", "none"},
               {"shared", "a list of limits on the joint action, as formulas with <= or >=", "none"}});
  print_types("\nSETS. Each may give its inner ball as \"ball\": {\"centre\", \"radius\"}.", set_types());
  fmt::print(
      "\nMETHODS. A schedule is scale / (k + offset)^exponent, and at most max. Each may take\n"
      "every, to act at each so-many-th iteration, or awake, the probability that it acts.\n");
  for (const MethodType& type : catalog.methods()) print_entry(type.name, type.summary, keys_of(type));
  print_entry(
      "by-player", "a method for each player",
      {{"each", "a list; player i has entry i modulo its length, and an entry with repeat counts that often"}});
  for (const MethodType& type : non_learners()) {
    const Key action = {"action", "a number per coordinate, or one for all", "its start"};
    print_entry(type.name, type.summary, std::vector(type.conduct == Conduct::kFixed ? 1 : 0, action));
  }
  print_types("\nDELAYS. Each takes loss, the probability that a cost never arrives (default: 0).",
              delay_types());
  fmt::print("\nMEASURES. A study adds its own as {{\"name\", \"formula\"}}, in x, base, star and k.\n\n");
  for (const MeasureType& measure : builtin_measures()) fmt::print("  {}: {}\n", measure.name, measure.label);
  fmt::print(
      "\n  These are computed if a study names them, as is the mean M_tail or M_overall of any measure M:\n\n");
  for (const MeasureType& measure : optional_measures()) fmt::print("  {}: {}\n", measure.name, measure.label);
}

}  // namespace nashlag
