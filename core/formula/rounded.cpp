#include "core/formula/rounded.h"

#include <array>
#include <cmath>
#include <numbers>

#include "core/formula/elementary.h"
#include "core/math/ln2.h"

namespace nashlag::formula {
namespace {

/// A number of about 106 bits, as the sum of two doubles. `high` is the double nearest to it.
struct DoubleDouble {
  double high;
  double low = 0;
};

constexpr DoubleDouble kLog2 = {kLn2High, kLn2Low};

DoubleDouble exact_sum(double a, double b) {
  const double sum = a + b;
  const double of_b = sum - a;
  return {sum, (a - (sum - of_b)) + (b - of_b)};
}

DoubleDouble plus(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble highs = exact_sum(a.high, b.high);
  const DoubleDouble lows = exact_sum(a.low, b.low);
  const DoubleDouble most = exact_sum(highs.high, highs.low + lows.high);
  return exact_sum(most.high, most.low + lows.low);
}

DoubleDouble times(DoubleDouble a, DoubleDouble b) {
  const double product = a.high * b.high;
  return exact_sum(product, std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high));
}

DoubleDouble over(DoubleDouble a, DoubleDouble b) {
  const double first = a.high / b.high;
  return exact_sum(first, plus(a, times(b, {-first})).high / b.high);
}

/// For |x| up to 746, as a number near 1 and a power of two.
std::pair<DoubleDouble, int> exp_in_parts(DoubleDouble x) {
  const double twos = std::round(x.high / kLog2.high);
  const DoubleDouble rest = plus(x, times(kLog2, {-twos}));
  DoubleDouble sum = {1};
  for (int n = 20; n > 0; --n) sum = plus({1}, over(times(sum, rest), {static_cast<double>(n)}));
  return {sum, static_cast<int>(twos)};
}

double exp_of(DoubleDouble x) {
  if (!(std::abs(x.high) < 746)) return x.high < 0 ? 0 : x.high + HUGE_VAL;
  const auto [near_one, twos] = exp_in_parts(x);
  return std::ldexp(near_one.high, twos);
}

/// For a finite x above 0, by the series of 2 atanh((m - 1) / (m + 1)) with m near 1.
DoubleDouble log_of(double x) {
  int twos = 0;
  double m = std::frexp(x, &twos);
  if (m < 1 / std::numbers::sqrt2) {
    m *= 2;
    --twos;
  }
  const DoubleDouble z = over({m - 1}, exact_sum(m, 1));
  const DoubleDouble square = times(z, z);
  DoubleDouble sum = {0};
  for (int n = 39; n > 0; n -= 2) sum = plus(over({2}, {static_cast<double>(n)}), times(sum, square));
  return plus(times(sum, z), times(kLog2, {static_cast<double>(twos)}));
}

/// Quicker than by the logarithm, and exact where the result lies halfway between two doubles.
DoubleDouble whole_power(DoubleDouble base, int exponent) {
  DoubleDouble result = {1};
  for (int bits = std::abs(exponent); bits > 0; bits /= 2, base = times(base, base)) {
    if (bits % 2 == 1) result = times(result, base);
  }
  return exponent < 0 ? over({1}, result) : result;
}

}  // namespace

double rounded_exp(double x) { return exp_of({x}); }

double rounded_log(double x) {
  if (x > 0) return std::isinf(x) ? x : log_of(x).high;
  return x == 0 ? -HUGE_VAL : std::nan("");
}

double rounded_power(double base, double exponent) {
  if (exponent == 0) return 1;
  if (base == 0) return exponent > 0 ? 0 : HUGE_VAL;
  const bool is_whole = exponent == std::floor(exponent);
  if ((base < 0 && !is_whole) || !std::isfinite(base)) return std::nan("");
  const double twos = std::abs(exponent) * (1 + std::abs(std::ilogb(base)));
  if (is_whole && twos < 900) return whole_power({base}, static_cast<int>(exponent)).high;
  const DoubleDouble logarithm = log_of(std::abs(base));
  const double rough = logarithm.high * exponent;
  const double size = exp_of(std::abs(rough) < 1000 ? times(logarithm, {exponent}) : DoubleDouble{rough});
  return base < 0 && std::fmod(exponent, 2) != 0 ? -size : size;
}

double rounded_tanh(double x) {
  if (!(std::abs(x) > 1e-9)) return x;
  if (std::abs(x) > 20) return x > 0 ? 1 : -1;
  const auto [near_one, twos] = exp_in_parts({2 * x});
  const DoubleDouble grown = times(near_one, {std::ldexp(1.0, twos)});
  return over(plus(grown, {-1}), plus(grown, {1})).high;
}

double rounded_sine(double x, int quarters) {
  constexpr std::array kHalfPi = {0x1.921fb54442d18p0, 0x1.1a62633145c07p-54, -0x1.f1976b7ed8fbcp-110};
  if (!(std::abs(x) < 1e15)) return sine_of(x, quarters)[0];
  const double turns = std::round(x / kHalfPi[0]);
  DoubleDouble rest = {x};
  for (const double part : kHalfPi) rest = plus(rest, times({part}, {-turns}));
  const auto quadrant = static_cast<int>((static_cast<long long>(turns) + quarters) & 3);
  const bool is_cosine = quadrant % 2 == 1;
  const DoubleDouble square = times(rest, rest);
  DoubleDouble sum = {1};
  for (int n = is_cosine ? 28 : 29; n > 1; n -= 2)
    sum = plus({1}, over(times(sum, square), {-1.0 * n * (n - 1)}));
  const double size = is_cosine ? sum.high : times(sum, rest).high;
  return quadrant < 2 ? size : -size;
}

}  // namespace nashlag::formula
