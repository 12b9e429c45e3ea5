#include "core/solver/response_dynamics.h"

#include <cmath>

#include "core/solver/best_response.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxRounds = 200;
/// Play is given up if this many rounds do not halve its least gain.
constexpr std::size_t kPatience = 5;
/// Beyond this, the many responses would take too long on kinks.
constexpr std::size_t kMaxKinkedSize = 12;

/// Returns the largest share of a stake that a player has saved.
Lanes play_round(GameOracle& oracle, std::span<const double> stakes, std::size_t lanes, LaneVector& x) {
  Effort effort = effort_for(Care::kMeasure, oracle.space().players().size());
  effort.share = 1e-4;
  Lanes largest = 0;
  for (const Slice& i : oracle.space().players()) {
    oracle.stop_check()();
    effort.finishes_kinks = i.size() <= kMaxKinkedSize;
    const double floor = kNegligibleShare * stakes[i.index];
    const Minimum response = BestResponses(oracle.game(), x, lanes).of(i, x, effort, floor);
    const Lanes gain = response.saving - floor - Problem::rounding_of(response.best.value);
    for (std::size_t j = 0; j < i.size(); ++j)
      x[i.first + j] = where(gain, response.best.point[j], x[i.first + j]);
    largest = larger(gain / (stakes[i.index] > 0 ? stakes[i.index] : 1), largest);
  }
  return largest;
}

}  // namespace

std::vector<DynamicsEnd> best_response_dynamics(GameOracle& oracle, std::span<const double> stakes,
                                                std::span<const Joint> starts,
                                                const std::function<bool(const Joint&)>& is_known) {
  LaneVector x = in_every_lane(starts[0]);
  for (std::size_t lane = 0; lane < starts.size(); ++lane) write_lane(starts[lane].data(), lane, x);
  std::vector<DynamicsEnd> ends;
  Lanes playing = first_lanes(starts.size());
  Lanes least = HUGE_VAL;
  std::array<std::size_t, kLanes> halved_at = {};
  for (std::size_t round = 0; any_positive(playing); ++round) {
    const Lanes gain = play_round(oracle, stakes, starts.size(), x);
    for (std::size_t lane = 0; lane < starts.size(); ++lane) {
      if (playing[lane] == 0) continue;
      if (gain[lane] < least[lane] / 2) std::tie(least[lane], halved_at[lane]) = std::pair(gain[lane], round);
      Joint point = lane_of(x, lane);
      const bool at_rest = gain[lane] == 0;
      const bool known = is_known(point);
      if (!known && !at_rest && round < std::min(halved_at[lane] + kPatience, kMaxRounds)) continue;
      if (!known) ends.push_back({std::move(point), at_rest});
      playing[lane] = 0;
      // No search is spent on a lane without an action.
      for (Lanes& coordinate : x) coordinate[lane] = std::nan("");
    }
  }
  return ends;
}

}  // namespace nashlag
