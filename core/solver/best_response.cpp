#include "core/solver/best_response.h"

#include <algorithm>

namespace nashlag {
namespace {

constexpr std::size_t kMaxPlayersAtAGlance = 64;

}  // namespace

Effort effort_for(Care care, std::size_t players) {
  const auto shared = [&](std::size_t total, std::size_t least, std::size_t most) {
    return std::clamp(total / players, least, most);
  };
  switch (care) {
    case Care::kGlance:
      return {.share = 0.05, .steps = 20, .samples = 8, .starts = 1};
    case Care::kMeasure:
      return {1e-9, 40, shared(1'000'000, 10'000, 100'000), shared(2000, 32, 128), 3, 24};
    default:
      return {1e-9,
              40,
              shared(40'000'000, 100'000, 4'000'000),
              shared(12'000, 32, 2048),
              shared(200, 2, 24),
              shared(2000, 16, 128),
              players <= 100};
  }
}

Minimum BestResponses::of(const Slice& player, ConstLaneSpan start, const Effort& effort, const Lanes& floor,
                          const Lanes* reference) {
  return minimise(*deviations_->own_cost(player), Region(std::span(space_.sets()).subspan(player.index, 1)),
                  start.subspan(player.first, player.size()), profiles_.lanes, effort, floor, reference);
}

LaneVector best_response_gains(const Game& game, std::span<const double> stakes, ConstLaneSpan x,
                               std::size_t lanes, Care care) {
  BestResponses responses(game, x, lanes);
  const Effort effort = effort_for(care, game.space().players().size());
  LaneVector gains;
  for (const Slice& i : game.space().players()) {
    const Lanes saving = responses.of(i, x, effort, kNegligibleShare * stakes[i.index]).saving;
    gains.emplace_back(where(0 - saving, 0, saving));
  }
  return gains;
}

Lanes gain_share(const Game& game, std::span<const double> stakes, ConstLaneSpan x, std::size_t lanes) {
  BestResponses responses(game, x, lanes);
  const Effort effort = effort_for(Care::kGlance, game.space().players().size());
  const std::span<const Slice> players = game.space().players();
  const std::size_t count = std::min(players.size(), kMaxPlayersAtAGlance);
  Lanes largest = 0;
  for (std::size_t turn = 0; turn < count; ++turn) {
    const Slice& i = players[turn * players.size() / count];
    // Only the largest counts, so a player who is surely below it needs no precise answer.
    const Lanes floor = larger(largest / 2, 1e-8) * stakes[i.index];
    const Lanes saving = responses.of(i, x, effort, floor).saving;
    if (stakes[i.index] > 0) largest = larger(saving / stakes[i.index], largest);
  }
  return largest + 0 * sum_of(x);
}

}  // namespace nashlag
