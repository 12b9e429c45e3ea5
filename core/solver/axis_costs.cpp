#include "core/solver/axis_costs.h"

#include <algorithm>
#include <cmath>

#include "core/games/bulk_game.h"
#include "core/sets/hull.h"
#include "core/simd/lane_access.h"
#include "core/solver/refusal.h"

namespace nashlag {
namespace {

/// In one call of a `BulkGame`. More would leave the cache.
constexpr std::size_t kBulkNumbers = 16384;

/// Calls `visit` with each shifted point in turn.
template <class Visit>
void visit_shifted(const Space& space, std::span<const Shift> shifts, const Visit& visit) {
  const Axis* known = nullptr;
  std::vector<double> direction;
  std::vector<double> moved;
  for (const auto& [axis, length] : shifts) {
    std::vector<double>& x = *axis->x;
    const Hull* hull = space.sets()[axis->player]->hull();
    if (hull == nullptr) {
      const double centre = x[axis->j];
      x[axis->j] += length;
      visit(*axis, x);
      x[axis->j] = centre;
      continue;
    }
    const std::size_t first = space.players()[axis->player].first;
    if (axis != known) {
      known = axis;
      direction.assign(hull->dimension(), 0);
      direction[axis->j - first] = 1;
      direction = hull->along(direction);
    }
    moved = x;
    for (std::size_t t = 0; t < direction.size(); ++t) moved[first + t] += length * direction[t];
    visit(*axis, moved);
  }
}

void add_bulk_costs(const BulkGame& game, std::span<const Shift> shifts, std::vector<double>& costs) {
  std::vector<double> points;
  points.reserve(shifts.size() * game.space().dimension());
  visit_shifted(game.space(), shifts, [&](const Axis& /*axis*/, std::span<const double> x) {
    points.insert(points.end(), x.begin(), x.end());
  });
  const std::vector<double> rows = game.bulk_costs(points);
  for (std::size_t row = 0; row < shifts.size(); ++row)
    costs.push_back(rows[row * game.space().players().size() + shifts[row].axis->player]);
}

}  // namespace

double cost_or_nan(const Game& game, std::size_t player, std::span<const double> x) {
  double cost = 0;
  const bool answered = answers([&] {
    cost = game.cost(player, x);
    return true;
  });
  return answered ? cost : std::nan("");
}

std::vector<double> costs_or_nan(const Game& game, std::span<const double> x) {
  LaneVector costs = zero_lanes(game.space().players().size());
  if (!answers([&] { return game.costs(in_every_lane(x), 1, costs), true; })) {
    for (std::size_t i = 0; i < costs.size(); ++i) costs[i] = cost_or_nan(game, i, x);
  }
  return lane_of(costs, 0);
}

std::vector<Axis> axes_of(std::span<const Slice> players, std::span<std::vector<double>> points) {
  std::vector<Axis> axes;
  axes.reserve(points.size() * (players.back().last - players.front().first));
  for (std::vector<double>& x : points) {
    for (const Slice& i : players) {
      for (std::size_t j = i.first; j < i.last; ++j) axes.push_back({&x, i.index, j});
    }
  }
  return axes;
}

std::vector<double> shifted_costs(const Game& game, std::span<const Shift> shifts) {
  std::vector<double> costs;
  if (shifts.empty()) return costs;
  costs.reserve(shifts.size());
  if (const auto* bulk = dynamic_cast<const BulkGame*>(&game)) {
    const std::size_t most = std::max(kLanes, kBulkNumbers / game.space().dimension());
    for (std::size_t first = 0; first < shifts.size(); first += most)
      add_bulk_costs(*bulk, shifts.subspan(first, std::min(most, shifts.size() - first)), costs);
    return costs;
  }
  visit_shifted(game.space(), shifts, [&](const Axis& axis, std::span<const double> x) {
    costs.push_back(cost_or_nan(game, axis.player, x));
  });
  return costs;
}

}  // namespace nashlag
