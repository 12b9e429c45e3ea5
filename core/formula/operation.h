// The arithmetic that formulas come down to, once for plain numbers and for lanes.
#pragma once

#include <cmath>
#include <cstdint>

#include "core/formula/elementary.h"

namespace nashlag::formula {

/// On the operands a and b, and the constant c.
enum class Operation : std::uint8_t {
  kInput,
  kConstant,
  kShift,  ///< a + c.
  kScale,  ///< a * c.
  kMend,   ///< 0 for an a between c and 0, where only rounding has made it negative.
  kAdd,
  kSubtract,
  kMultiply,
  kMin,
  kMax,
  kStep,  ///< 1 if a > b, 0 if a < b, and 1/2 on the kink.
  // From here on, finite operands can give a result that is not.
  kDivide,
  kSqrt,
  kLog,
  kPower,
  kExp,
  // But for these.
  kTanh,
  kSin,
  kCos
};

inline bool is_partial(Operation operation) {
  return operation >= Operation::kDivide && operation <= Operation::kExp;
}

template <class Rule>
void by_lane(const Rule& rule, double a, double b, double& out) {
  out = rule(a, b);
}

template <class Rule>
void by_lane(const Rule& rule, const Lanes& a, const Lanes& b, Lanes& out) {
  out = detail::formula(rule, detail::reader(a), detail::reader(b));
}

inline void keep(const Lanes& result, double& out) { out = result[0]; }
inline void keep(const Lanes& result, Lanes& out) { out = result; }

/// `out` may be an operand. An input is left as it is.
template <class Real>
void compute(Operation operation, const Real& a, const Real& b, double c, Real& out) {
  switch (operation) {
    case Operation::kInput:
      return;
    case Operation::kConstant:
      return by_lane([c](double, double) { return c; }, a, b, out);
    case Operation::kShift:
      return by_lane([c](double x, double) { return x + c; }, a, b, out);
    case Operation::kScale:
      return by_lane([c](double x, double) { return x * c; }, a, b, out);
    case Operation::kMend:
      return by_lane([c](double x, double) { return x < 0 ? (x >= c ? 0 : x) : x; }, a, b, out);
    case Operation::kAdd:
      return by_lane(std::plus<>(), a, b, out);
    case Operation::kSubtract:
      return by_lane(std::minus<>(), a, b, out);
    case Operation::kMultiply:
      return by_lane(std::multiplies<>(), a, b, out);
    case Operation::kMin:
      return by_lane([](double x, double y) { return std::isnan(y) ? y : y < x ? y : x; }, a, b, out);
    case Operation::kMax:
      return by_lane([](double x, double y) { return std::isnan(y) ? y : y > x ? y : x; }, a, b, out);
    case Operation::kStep:
      return by_lane([](double x, double y) { return x > y ? 1 : x < y ? 0 : 0.5; }, a, b, out);
    case Operation::kDivide:
      return by_lane(std::divides<>(), a, b, out);
    case Operation::kSqrt:
      return by_lane([](double x, double) { return std::sqrt(x); }, a, b, out);
    case Operation::kLog:
      return keep(log(Lanes(a)), out);
    case Operation::kPower:
      return keep(power_of(a, b), out);
    case Operation::kExp:
      return keep(exp(Lanes(a)), out);
    case Operation::kTanh:
      return keep(tanh_of(a), out);
    case Operation::kSin:
      return keep(sine_of(a, 0), out);
    case Operation::kCos:
      return keep(sine_of(a, 1), out);
  }
}

}  // namespace nashlag::formula
