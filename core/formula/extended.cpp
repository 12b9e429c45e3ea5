#include "core/formula/extended.h"

#include <algorithm>
#include <limits>

#include "core/math/ln2.h"

namespace nashlag::formula {
namespace {

/// `exp` and `log` hold down to 1e-307, which is just above 2^-1020.
bool is_in_range(Extended a) { return a.exponent > -1019 && a.exponent <= 1024; }

double times_power_of_two(double x, double twos) {
  return std::ldexp(x, static_cast<int>(std::clamp(twos, -5000.0, 5000.0)));
}

Extended in_doubles(Operation operation, Extended a, Extended b, double c = 0) {
  double result = 0;
  compute(operation, a.as_double(), b.as_double(), c, result);
  return result;
}

Extended extended_sum(Extended a, Extended b) {
  if (a.fraction == 0 || b.fraction == 0) return {a.fraction + b.fraction, a.exponent + b.exponent};
  const double twos = std::max(a.exponent, b.exponent);
  return {times_power_of_two(a.fraction, a.exponent - twos) + times_power_of_two(b.fraction, b.exponent - twos),
          twos};
}

Extended extended_difference(Extended a, Extended b) { return extended_sum(a, {-b.fraction, b.exponent}); }

Extended extended_product(Extended a, Extended b) { return {a.fraction * b.fraction, a.exponent + b.exponent}; }

Extended extended_log(Extended a) {
  if (is_in_range(a)) return in_doubles(Operation::kLog, a, a);
  return log(Lanes(a.fraction))[0] + a.exponent * kLn2High;
}

Extended extended_exp(Extended a) {
  const double x = a.saturated();
  if (!(std::abs(x) > 700) || std::isinf(x)) return in_doubles(Operation::kExp, a, a);
  const double plain = exp(Lanes(x))[0];
  if (plain > 0 && std::isfinite(plain)) return plain;
  if (std::abs(x) > 1e15) return plain;
  const double twos = std::round(x / kLn2High);
  return {exp(Lanes(std::fma(-twos, kLn2High, x) - twos * kLn2Low))[0], twos};
}

}  // namespace

Extended::Extended(double value, double twos) {
  // Sums of exponents must stay exact, so there is a limit here too.
  if (std::abs(twos) > 0x1p51) value = times_power_of_two(value, twos);
  int own = 0;
  fraction = std::frexp(value, &own);
  exponent = value != 0 && std::isfinite(value) ? twos + own : 0;
}

double Extended::as_double() const { return times_power_of_two(fraction, exponent); }

double Extended::saturated() const {
  using Limits = std::numeric_limits<double>;
  if (fraction == 0 || !std::isfinite(fraction)) return fraction;
  return std::copysign(std::clamp(std::abs(as_double()), Limits::denorm_min(), Limits::max()), fraction);
}

Extended compute_extended(Operation operation, Extended a, Extended b, double c) {
  using enum Operation;
  switch (operation) {
    case kShift:
    case kAdd:
      return extended_sum(a, operation == kAdd ? b : c);
    case kScale:
    case kMultiply:
      return extended_product(a, operation == kMultiply ? b : c);
    case kSubtract:
      return extended_difference(a, b);
    case kMend:
      return a.fraction < 0 && a.as_double() >= c ? 0 : a;
    case kMin:
    case kMax: {
      const double excess = extended_difference(b, a).fraction;
      return std::isnan(b.fraction) || (operation == kMin ? excess < 0 : excess > 0) ? b : a;
    }
    case kStep:
      return in_doubles(kStep, extended_difference(a, b).fraction, 0);
    case kDivide:
      return {a.fraction / b.fraction, a.exponent - b.exponent};
    case kSqrt: {
      const double half = std::floor(a.exponent / 2);
      return {std::sqrt(a.fraction * (a.exponent > 2 * half ? 2 : 1)), half};
    }
    case kLog:
      return extended_log(a);
    case kPower:
      return a.fraction > 0 ? extended_exp(extended_product(b, extended_log(a)))
                            : in_doubles(kPower, a.saturated(), b);
    case kExp:
      return extended_exp(a);
    default:
      return in_doubles(operation, a, b, c);
  }
}

std::vector<Extended> extended_values_at(const Graph& graph, std::span<const double> x) {
  std::vector<Extended> values(x.begin(), x.end());
  values.reserve(graph.size());
  for (auto id = static_cast<NodeId>(graph.inputs()); id < graph.size(); ++id) {
    const Node& node = graph[id];
    values.push_back(compute_extended(node.operation, values[node.a], values[node.b], node.constant));
  }
  return values;
}

std::vector<double> saturated(std::span<const Extended> numbers) {
  std::vector<double> values(numbers.size());
  std::ranges::transform(numbers, values.begin(), &Extended::saturated);
  return values;
}

std::vector<double> saturated_values_at(const Graph& graph, std::span<const double> x) {
  std::vector<double> values = graph.values_at(x);
  if (std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) return values;
  return saturated(extended_values_at(graph, x));
}

}  // namespace nashlag::formula
