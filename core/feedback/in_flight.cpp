#include "core/feedback/in_flight.h"

#include <algorithm>
#include <cmath>

namespace nashlag {
namespace {

double envelope(const Delay& delay, double k) { return delay.scale * std::pow(k, delay.exponent); }

/// Under a shared delay, most is in flight when the last feedback that still arrives in time is sent.
double shared_in_flight(const Delay& delay, double iterations) {
  double arrives = 0;
  double too_late = iterations + 1;
  while (too_late - arrives > 1) {
    const double middle = std::floor((arrives + too_late) / 2);
    (middle + envelope(delay, middle) <= iterations ? arrives : too_late) = middle;
  }
  return std::min(too_late, std::ceil(envelope(delay, too_late))) + 3;
}

/// The backlog grows to a delay d only if some d of the run's costs are that late.
double random_in_flight(const Delay& delay, double iterations) {
  double most = 1;
  for (int halvings = 1; halvings <= 32; ++halvings) {
    const double tail = std::ldexp(1, -halvings);
    most = std::max(most,
                    std::min(envelope(delay, iterations) * delay.spread_at(1 - tail), 2 * tail * iterations));
  }
  return most + 3;
}

}  // namespace

double longest_delay(const Delay& delay, std::uint32_t iterations) {
  double longest = 0;
  for (const Delay& law : delay.laws())
    longest = std::max(longest, std::ceil(envelope(law, iterations) * law.largest_spread()));
  return std::min<double>(longest, iterations);
}

double in_flight(const Delay& delay, std::uint32_t iterations) {
  if (delay.shared()) return shared_in_flight(delay, iterations);
  double most = 0;
  for (const Delay& law : delay.laws()) most = std::max(most, random_in_flight(law, iterations));
  return most;
}

double disorder_of(const Delay& delay, std::uint32_t iterations) {
  double most = 0;
  for (const Delay& law : delay.laws()) {
    if (law.spread != Delay::Spread::kEqual) most = std::max(most, random_in_flight(law, iterations));
  }
  return most;
}

std::size_t iterations_remembered(std::span<const Delay* const> delays, std::uint32_t iterations) {
  double most = 0;
  for (const Delay* delay : delays) {
    const double usual = delay->shared() ? 0 : in_flight(*delay, iterations);
    most = std::max(most, std::min(longest_delay(*delay, iterations), std::max(usual, 8000.0)));
  }
  return static_cast<std::size_t>(most) + 20;
}

}  // namespace nashlag
