#include "core/simulation/equilibrium_track.h"

#include <cmath>

namespace nashlag {

EquilibriumTrack::EquilibriumTrack(const Batch& batch, std::span<const std::size_t> left_out) {
  double cycle = 0;
  for (const Drift& drift : batch.drift->drifts()) cycle = std::max(cycle, drift.cycle());
  const auto window = static_cast<std::uint32_t>(std::min<double>(std::ceil(3 * cycle), batch.iterations()));
  const std::uint64_t points = std::min(window, kPoints);
  for (std::uint64_t p = 1; p <= points; ++p)
    iterations_.push_back(batch.iterations() - window + static_cast<std::uint32_t>(p * window / points));
  const std::span<const Slice> players = batch.game.space().players();
  for (const Slice& i : players) {
    if (std::ranges::binary_search(left_out, i.index)) continue;
    for (std::size_t j = i.first; j < i.last && coordinates_.size() < kMostCoordinates; ++j)
      coordinates_.push_back(j);
  }
}

std::uint32_t EquilibriumTrack::next() const {
  const std::size_t done = played_.size() / coordinates_.size();
  return done < iterations_.size() ? iterations_[done] : kNoIteration;
}

void EquilibriumTrack::add(const Play& play) {
  const LaneVector nearest = play.equilibria.nearest(play.played).points(play.played.size());
  for (const std::size_t j : coordinates_) {
    played_.push_back(play.played[j]);
    equilibria_.push_back(nearest[j]);
  }
}

std::vector<double> EquilibriumTrack::of_lane(std::size_t lane) const {
  const std::size_t width = coordinates_.size();
  std::vector<double> travel(width);
  for (std::size_t at = width; at < equilibria_.size(); ++at)
    travel[at % width] += std::fmax(std::abs(equilibria_[at][lane] - equilibria_[at - width][lane]), 0);
  const auto chosen = static_cast<std::size_t>(std::ranges::max_element(travel) - travel.begin());
  std::vector<double> track = {static_cast<double>(coordinates_[chosen])};
  for (std::size_t at = chosen; at < played_.size(); at += width)
    track.insert(track.end(),
                 {static_cast<double>(iterations_[at / width]), played_[at][lane], equilibria_[at][lane]});
  return track;
}

}  // namespace nashlag
