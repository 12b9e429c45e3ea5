#include "experiments/read/method_number.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/simulation/batch.h"

namespace nashlag {
namespace {

double or_infinite(double end) { return std::abs(end) < kAnyNumber.high ? end : end * HUGE_VAL; }

/// A grid is searched too. It tells the scale, unless the method has declared one that suits its values.
Tunable tunable_for_grid(const MethodNumber& number, const Tunable* declared) {
  const auto [least, most] = std::ranges::minmax(number.given);
  const bool is_exponent = number.key.ends_with(".exponent");
  Tunable tunable{number.key, or_infinite(number.range.low), is_exponent ? 1 : or_infinite(number.range.high),
                  is_exponent};
  if (declared != nullptr) tunable = *declared;
  tunable.linear = tunable.linear || least <= 0;
  tunable.low = std::min(tunable.linear ? tunable.low : std::max(tunable.low, 0.0), least);
  tunable.high = std::max(tunable.high, most);
  return tunable;
}

/// Where the key's own range is narrower, that is the hard limit.
void keep_within(const Range& range, Tunable& tunable) {
  tunable.low = std::max(tunable.low, or_infinite(range.low));
  tunable.high = std::min(tunable.high, or_infinite(range.high));
  if (!tunable.linear) tunable.low = std::max(tunable.low, 0.0);
  if (tunable.linear && range.excludes_low && tunable.low == range.low)
    tunable.low += 1e-6 * std::min(tunable.high - range.low, 1.0);
}

Value add_values(const Input& input, MethodNumber& number, Grid& grid) {
  Value values = number.whole ? grid.add_wholes(input, 1, kMaxIterations) : grid.add(input, number.range);
  number.given = grid.last_axis();
  return values;
}

void read_own_search(const Input& input, const Tunable* declared, MethodNumber& number, Grid& grid) {
  input.allow_only({"search", "scale", "start"});
  const Tunable& limits = number.search.emplace(
      read_search_limits(input, declared != nullptr ? *declared : Tunable{number.key}, number.range));
  for (const Input& end : input["search"].items()) {
    if (number.whole && !end.value().is(Value::Kind::kNull)) end.whole(1, kMaxIterations);
  }
  if (!input.has("start")) return void(grid.add(number.fallback));
  add_values(input["start"], number, grid);
  const auto [least, most] = std::ranges::minmax(number.given);
  if (least < limits.low || most > limits.high || (least <= 0 && !limits.linear))
    input["start"].reject(R"(must lie within the limits of "search", and above 0 on the scale "log")");
}

}  // namespace

Tunable read_search_limits(const Input& input, Tunable tunable, const Range& range) {
  tunable.linear = input.has("scale") && input["scale"].choice({"log", "linear"}) == 1;
  const Input limits = input["search"];
  const char* const form =
      "must be [lowest, highest], with the lowest below the highest; null stands for no limit";
  if (!limits.value().is(Value::Kind::kList) || limits.value().items.size() != 2) limits.reject(form);
  const auto limit = [&](const Input& end, double none) {
    if (end.value().is(Value::Kind::kNull)) return none;
    if (!tunable.linear && end.number() < 0)
      end.reject(R"(must not be negative on the scale "log"; add "scale": "linear")");
    return end.number({range.low > 0 || tunable.linear ? range.low : 0, range.high});
  };
  tunable.low = limit(limits.items()[0], tunable.linear ? -HUGE_VAL : 0);
  tunable.high = limit(limits.items()[1], HUGE_VAL);
  if (!(tunable.low < tunable.high)) limits.reject(form);
  return tunable;
}

std::optional<Value> read_method_number(const Input* input, const std::vector<Tunable>* declared,
                                        MethodNumber& number, Grid& grid) {
  const Tunable* own = nullptr;
  for (std::size_t i = 0; declared != nullptr && i < declared->size(); ++i)
    own = (*declared)[i].key == number.key ? &(*declared)[i] : own;
  number.declared = own != nullptr;
  std::optional<Value> shown;
  if (input == nullptr) {
    shown = grid.add(number.fallback);
    if (own != nullptr) number.search = *own;
    // In the resolved study, a number would hold it fixed.
    if (own != nullptr || !std::isfinite(number.fallback)) shown.reset();
  } else if (input->value().find("search") != nullptr) {
    if (declared == nullptr) input->reject(R"(needs a budget for its search, such as "tune": {"budget": 60})");
    read_own_search(*input, own, number, grid);
    shown = input->value();
  } else {
    shown = add_values(*input, number, grid);
    const bool is_grid = !input->value().is(Value::Kind::kNumber);
    if (declared != nullptr && is_grid) {
      number.search = tunable_for_grid(number, own);
      shown = Value::of(number.given);
    }
  }
  if (number.search) keep_within(number.range, *number.search);
  return shown;
}

}  // namespace nashlag
