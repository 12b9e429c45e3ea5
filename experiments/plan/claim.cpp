#include "experiments/plan/claim.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "core/input/named.h"
#include "experiments/plan/keys.h"

namespace nashlag {
namespace {

const std::vector<std::string> kRuleKeys = {"below", "at_most", "above", "at_least"};
const std::vector<std::string> kPoolingNames = {"median", "max", "width", "relative_width", "mean"};

std::string default_how(const Input& input, const Claim& claim) {
  if (!claim.equilibrium.empty()) return "largest difference of a coordinate";
  std::string how = fmt::to_string(fmt::join(names_of(claim.measures), " or "));
  if (claim.published) return "our mean " + how + " less theirs";
  if (claim.quantity.pooling != Quantity::kMedian) how = kPoolingNames[claim.quantity.pooling] + " of " + how;
  if (claim.averaged) how = "geometric mean of " + how;
  for (const char* key : {"of", "over", "under", "minus"}) {
    if (!input.has(key)) continue;
    const Value& selector = input[key].value();
    for (std::size_t i = 0; i < selector.keys.size(); ++i) {
      const Value& value = selector.items[i];
      how += fmt::format("{} {}={}", i == 0 ? fmt::format(" {}", key) : ",", selector.keys[i],
                         value.is(Value::Kind::kText) ? value.text : preview(value));
    }
  }
  return how;
}

Trials read_trials(const Input& input) {
  input.allow_only({"mean", "deviation", "trials"});
  return {input["mean"].number(), input["deviation"].number(kNonNegative),
          static_cast<double>(input["trials"].whole(2, 1'000'000'000))};
}

std::vector<double> read_point(const Input& input, const Quantity& quantity, const Plan& plan) {
  std::vector<double> point;
  for (const Input& row : at_least_one(input)) {
    for (const Input& coordinate : one_or_more(row)) point.push_back(coordinate.number());
  }
  for (const Case& one : quantity.cases) {
    for (const std::vector<double>& ours : plan.games.at(plan.cells[one.cell].levels[kGame]).equilibria) {
      if (ours.size() != point.size())
        input.reject(fmt::format("must have the game's {} coordinates, but has {}", ours.size(), point.size()));
    }
  }
  return point;
}

/// A claim for each combination of the columns' values. Those that "says" does not show are appended to it.
std::vector<Claim> split_claim(Claim claim, const Input& each, const Columns& columns) {
  std::vector<std::string> names;
  for (const Input& name : one_or_more(each)) columns.require(names.emplace_back(name.text()), name);
  std::vector<Claim> claims;
  std::map<std::string, std::size_t> known;
  for (const Case& one : std::exchange(claim.quantity.cases, {})) {
    std::string says = claim.says;
    for (const std::string& name : names) {
      const std::string text = columns.text(columns.plan().cells[one.cell], name);
      const std::size_t at = says.find("{" + name + "}");
      says = at == std::string::npos ? fmt::format("{}, {}={}", says, name, text)
                                     : says.replace(at, name.size() + 2, text);
    }
    const auto [at, added] = known.try_emplace(says, claims.size());
    if (added) claims.emplace_back(claim).says = says;
    claims[at->second].quantity.cases.push_back(one);
  }
  return claims;
}

}  // namespace

std::string Rule::describe() const {
  return fmt::format("{} {}", std::array{"below", "at most", "above", "at least", "contains"}[kind], threshold);
}

bool counts_to_target(const Quantity& quantity, const Measure& measure) {
  return measure.counts_to_target() && !quantity.cases[0].partners && !quantity.is_width();
}

std::vector<std::string> quantity_keys(std::vector<std::string> more) {
  more.insert(more.end(), {"measure", "of", "over", "under", "minus", "statistic"});
  more.insert(more.end(), kRuleKeys.begin(), kRuleKeys.end());
  return more;
}

Quantity read_quantity(const Input& object, const Columns& columns) {
  const CellList cells = cells_of(object, columns);
  Quantity quantity{.cases = {}, .inverted = object.has("under"), .subtracts = object.has("minus")};
  if (object.has("of")) {
    const Selector cases(object["of"], columns);
    if (cases.is_best_overall())
      object["of"]["best"].reject(R"(can pick only a partner, in "over", "under" or "minus")");
    quantity.best_only = cases.wants_best();
  }
  if (object.has("statistic"))
    quantity.pooling = static_cast<Quantity::Pooling>(object["statistic"].choice(kPoolingNames));
  const char* const key = quantity.partner_key();
  if (!object.has(key)) {
    for (const std::size_t cell : cells) quantity.cases.push_back({cell});
    return quantity;
  }
  for (const std::string_view other : {"over", "under"}) {
    if (other != key && object.has(std::string(other)))
      object[key].reject(fmt::format("cannot stand beside \"{}\"", other));
  }
  if (quantity.subtracts && quantity.is_width())
    object[key].reject(R"(needs the statistic "median", "mean" or "max"; compare widths with "over")");
  const Input partners = object[key];
  quantity.cases = Selector(partners, columns).pairs_for(cells, true);
  if (quantity.cases.empty())
    partners.reject("selects no cell that can run, other than those of \"of\" themselves");
  return quantity;
}

void check_comparison(const Input& object, const Quantity& quantity, const Measure& measure) {
  if (!measure.is_signed || measure.kind == Measure::kExponent || quantity.pooling == Quantity::kWidth) return;
  const std::string reason =
      fmt::format("makes a ratio, which means nothing since {} can be negative", measure.name);
  if (quantity.pooling == Quantity::kRelativeWidth) object["statistic"].reject(reason + R"(; use "width")");
  if (object.has(quantity.partner_key()) && !quantity.subtracts)
    object[quantity.partner_key()].reject(reason + R"(; use "minus", which takes the difference seed by seed)");
}

std::optional<Rule> read_rule(const Input& object) {
  std::optional<Rule> rule;
  for (std::size_t kind = 0; kind < kRuleKeys.size(); ++kind) {
    if (!object.has(kRuleKeys[kind])) continue;
    if (rule)
      object[kRuleKeys[kind]].reject(
          fmt::format("cannot stand beside \"{}\": give one rule", kRuleKeys[rule->kind]));
    rule = {static_cast<Rule::Kind>(kind), object[kRuleKeys[kind]].number()};
  }
  return rule;
}

std::vector<Claim> read_claim(const Input& input, const Columns& columns) {
  if (input.has("published")) {
    input.allow_only({"says", "how", "measure", "of", "published"});
  } else if (input.has("equilibrium")) {
    input.allow_only({"says", "how", "of", "equilibrium", "below", "at_most"});
  } else {
    input.allow_only(quantity_keys({"says", "how", "each", "across", "published", "equilibrium"}));
  }
  const std::optional<Rule> rule = input.has("published") ? Rule{Rule::kContains, 0} : read_rule(input);
  if (!rule) input.reject(R"(needs a rule: "above", "below", "at_least" or "at_most", with a number)");
  Claim claim{read_prose(input["says"]), "", *rule, {}, read_quantity(input, columns)};
  claim.averaged = input.has("across") && input["across"].choice({"worst", "geometric_mean"}) == 1;
  if (input.has("equilibrium")) {
    claim.equilibrium = read_point(input["equilibrium"], claim.quantity, columns.plan());
  } else if (input.has("published")) {
    claim.published = read_trials(input["published"]);
    claim.measures = {read_measure(input["measure"], columns.plan())};
  } else {
    for (const Input& name : one_or_more(input["measure"]))
      claim.measures.push_back(read_measure(name, columns.plan()));
  }
  for (const Measure& measure : claim.measures) {
    check_comparison(input, claim.quantity, measure);
    if (claim.averaged && claim.quantity.pooling != Quantity::kWidth &&
        (claim.quantity.subtracts || measure.is_signed))
      input["across"].reject(R"(needs positive numbers, and these can be negative; use "worst")");
  }
  claim.how = input.has("how") ? read_prose(input["how"]) : default_how(input, claim);
  return input.has("each") ? split_claim(std::move(claim), input["each"], columns) : std::vector{claim};
}

}  // namespace nashlag
