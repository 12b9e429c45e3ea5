#include "core/solver/contrary_starts.h"

#include <map>

#include "core/game/pseudo_gradient.h"
#include "core/game/refusal.h"
#include "core/math/lane_access.h"

namespace nashlag {
namespace {

/// The points times their coordinates. Differences take a few rows for each.
constexpr std::size_t kSampledSlopes = 2048;
constexpr std::size_t kContraryStarts = 6;
/// Play that only circles the equilibrium comes near 0.
constexpr double kContraryCosine = -0.25;

/// Between descent and the way to the equilibrium, with each coordinate in units of its set.
Lanes cosine_towards(const Joint& equilibrium, ConstLaneSpan x, ConstLaneSpan gradient, const Joint& sizes) {
  Lanes along = 0;
  Lanes slope = 0;
  Lanes way = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    const Lanes offset = (x[j] - equilibrium[j]) / sizes[j];
    along += offset * gradient[j] * sizes[j];
    slope += gradient[j] * gradient[j] * sizes[j] * sizes[j];
    way += offset * offset;
  }
  return along / sqrt(slope * way);
}

}  // namespace

std::vector<Joint> contrary_starts(GameOracle& oracle, const Joint& equilibrium) {
  const std::size_t n = equilibrium.size();
  Sequence random(17, Purpose::kSearch);
  std::multimap<double, Joint> by_cosine;
  LaneVector x(n);
  LaneVector gradient(n);
  for (std::size_t slopes = 0; slopes < kSampledSlopes; slopes += n * kLanes) {
    oracle.stop_check()();
    for (const Slice& i : oracle.space().players()) {
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        write_lane(oracle.space().sets()[i.index]->random_point(random).data(), lane,
                   LaneSpan(x).subspan(i.first, i.size()));
    }
    if (!answers([&] { return pseudo_gradients(oracle.game(), x, kLanes, gradient), true; })) continue;
    const Lanes cosine = cosine_towards(equilibrium, x, gradient, oracle.sizes());
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (cosine[lane] < kContraryCosine) by_cosine.emplace(cosine[lane], lane_of(x, lane));
    }
  }
  std::vector<Joint> starts;
  for (auto& [cosine, point] : by_cosine) {
    if (starts.size() < kContraryStarts) starts.push_back(std::move(point));
  }
  return starts;
}

}  // namespace nashlag
