#include "core/drift/drift_states.h"

#include <cmath>
#include <numbers>
#include <set>

#include "core/math/lane_access.h"

namespace nashlag {
namespace {

/// Of each drift's steps, and of the other iterations, it shows at most this multiple of the patience.
constexpr std::size_t kMostSpells = 16;

std::set<std::uint32_t> turning_points(std::span<const Drift> drifts, std::uint32_t iterations,
                                       std::size_t most_steps) {
  std::set<std::uint32_t> points = {1, iterations};
  const auto add = [&](double k) {
    if (k >= 1 && k <= iterations) points.insert(static_cast<std::uint32_t>(k));
  };
  for (const Drift& drift : drifts) {
    for (std::size_t step = 1; drift.type == Drift::kSteps && step <= most_steps; ++step)
      add(1 + static_cast<double>(step) * drift.period);
    if (drift.type != Drift::kSine) continue;
    for (const double share : {0.25, 0.75}) add(std::round(share * drift.period));
  }
  return points;
}

/// A walk of few numbers often stands at the ends of their ranges. One of many has spread out for any time.
void place_walks(std::span<const Drift> drifts, Sequence& random, std::span<double> values) {
  for (const Drift& drift : drifts) {
    const double reach = drift.size() <= 4 ? 1.5 : std::ldexp(1.0, -static_cast<int>(random.below(5)));
    for (std::size_t j = 0; drift.type == Drift::kWalk && j < drift.size(); ++j) {
      const double lower = drift.rows[Drift::kLower][j];
      const double upper = drift.rows[Drift::kUpper][j];
      const double move =
          drift.rows[Drift::kDeviation][j] > 0 ? random.uniform(-reach, reach) * (upper - lower) : 0;
      values[j] = std::clamp(drift.rows[Drift::kStart][j] + move, lower, upper);
    }
    values = values.subspan(drift.size());
  }
}

}  // namespace

void visit_states(std::span<const Drift> drifts, std::uint32_t iterations, std::size_t patience,
                  const StateVisitor& visit) {
  DriftPath path(drifts, {}, iterations);
  Sequence random(16, Purpose::kSearch);
  std::set<std::size_t> seen;
  const auto shows_news = [&](std::uint32_t k) {
    path.advance_to(k);
    std::vector<double> values = lane_of(path.values(), 0);
    place_walks(drifts, random, values);
    const std::string_view bytes(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double));
    return seen.insert(std::hash<std::string_view>()(bytes)).second && visit(k, values);
  };
  for (const std::uint32_t k : turning_points(drifts, iterations, kMostSpells * patience)) shows_news(k);
  for (std::size_t tried = 1, fruitless = 0; fruitless < patience && tried <= kMostSpells * patience; ++tried) {
    // Multiples of the golden ratio are evenly spread, wherever they stop.
    const double share = std::fmod(static_cast<double>(tried) * std::numbers::phi, 1);
    fruitless = shows_news(1 + static_cast<std::uint32_t>(share * iterations)) ? 0 : fruitless + 1;
  }
}

}  // namespace nashlag
