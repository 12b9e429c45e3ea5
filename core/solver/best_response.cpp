#include "core/solver/best_response.h"

#include <algorithm>

#include "core/game/players.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxPlayersAtAGlance = 64;

/// A descent may end anywhere on a flat bottom. This moves `best` back towards `from`, to the bottom's edge.
void retreat_on_plateau(Objective& cost, ConstLaneSpan from, Trial& best) {
  constexpr double kFirstShare = 1e-6;
  constexpr int kHalvings = 48;
  LaneVector point(from.size());
  LaneVector gradient(from.size());
  const auto is_as_good = [&](const Lanes& share) {
    for (std::size_t j = 0; j < from.size(); ++j) point[j] = best.point[j] + share * (from[j] - best.point[j]);
    const Lanes rise = cost.value(point, gradient) - best.value - Problem::rounding_of(best.value);
    // Values alone would take the rounded bottom of a smooth valley for a plateau.
    Lanes slope = 0;
    for (std::size_t j = 0; j < from.size(); ++j) slope += gradient[j] * (from[j] - best.point[j]);
    return Lanes(where(rise, 0, where(slope, 0, 1 + 0 * rise)));
  };
  const Lanes flat = is_as_good(kFirstShare);
  if (!any_positive(flat)) return;
  Lanes good = where(is_as_good(1), 1, kFirstShare);
  Lanes bad = 1;
  for (int halving = 0; halving < kHalvings && any_positive(flat * (bad - good)); ++halving) {
    const Lanes middle = (good + bad) / 2;
    const Lanes holds = is_as_good(middle);
    good = where(holds, middle, good);
    bad = where(holds, bad, middle);
  }
  is_as_good(good);
  best.take(point, best.value, flat);
}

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
                               std::size_t lanes, Care care, std::span<const std::size_t> left_out) {
  BestResponses responses(game, x, lanes);
  const Effort effort = effort_for(care, game.space().players().size());
  LaneVector gains;
  for (const Slice& i : game.space().players()) {
    const Lanes saving = std::ranges::binary_search(left_out, i.index)
                             ? 0
                             : responses.of(i, x, effort, kNegligibleShare * stakes[i.index]).saving;
    gains.emplace_back(where(0 - saving, 0, saving));
  }
  return gains;
}

LaneVector nearest_best_response(const Game& game, const Slice& player, ConstLaneSpan x, std::size_t lanes) {
  const Profiles profiles = {{x}, {1}, lanes};
  const std::unique_ptr<Deviations> deviations = deviations_of(game, profiles);
  const std::unique_ptr<Objective> cost = deviations->own_cost(player);
  const Region region(std::span(game.space().sets()).subspan(player.index, 1));
  const ConstLaneSpan last = x.subspan(player.first, player.size());
  Effort effort = effort_for(Care::kMeasure, game.space().players().size());
  effort.share = kNegligibleShare;
  Trial best = minimise(*cost, region, last, lanes, effort, 0).best;
  retreat_on_plateau(*cost, last, best);
  return std::move(best.point);
}

Lanes gain_share(const Game& game, std::span<const double> stakes, ConstLaneSpan x, std::size_t lanes,
                 std::span<const std::size_t> left_out) {
  BestResponses responses(game, x, lanes);
  const Effort effort = effort_for(Care::kGlance, game.space().players().size());
  const std::vector<Slice> players = players_but(game.space(), left_out);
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
