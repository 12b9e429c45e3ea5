#include "core/simulation/layout.h"

#include "core/feedback/queue.h"

namespace nashlag {
namespace {

constexpr std::size_t kFewestPlayersInGroups = 4;
/// What every iteration costs, however few its players: as much as this many of them.
constexpr std::size_t kOverheadInPlayers = 3;
/// They take several microseconds, and threads need about one to meet.
constexpr std::size_t kFewestEntriesPerThread = 200;

bool suits_groups(const Batch& batch, const RunSpec& run) {
  const PlayerMethod& method = run.mix->methods[0];
  return batch.game.space().players().size() >= kFewestPlayersInGroups && batch.drift == nullptr &&
         batch.coupling == nullptr && run.mix->methods.size() == 1 && method.type->allows_groups &&
         is_vetted(*method.type) && !method.clock.is_random() && run.delay->each.empty() &&
         can_be_grouped(batch.game.space());
}

}  // namespace

bool plays_in_groups(const Batch& batch) {
  return batch.runs.size() == 1 && suits_groups(batch, batch.runs[0]);
}

Batch grouped_batch(const Batch& single, const GroupedGame& game) {
  return {.game = game,
          .solution = single.solution,
          .start = {},
          .recorded = single.recorded,
          .runs = std::vector(kLanes, single.runs[0]),
          .measures = single.measures,
          .grouped = &game};
}

/// Only a game with `grouped_costs` counts. In any other, each run would pay for the costs of a whole batch.
bool is_quicker_apart(const Batch& batch) {
  const PlayerGroups groups(batch.game.space().players().size());
  return batch.runs.size() * (groups.size() + kOverheadInPlayers) < groups.players() &&
         batch.runs.size() < kLanes && batch.game.solver_capabilities().grouped_costs() &&
         !batch.mix().has(Signal::kGradient) &&
         std::ranges::all_of(batch.runs, [&](const RunSpec& run) { return suits_groups(batch, run); });
}

std::size_t useful_threads(const Batch& batch, std::size_t offered) {
  // A user's learners may share what we cannot see, and best responses share the game of the iteration.
  const bool works_apart = std::ranges::all_of(batch.mix().methods, [](const PlayerMethod& own) {
    return is_vetted(*own.type) && own.type->conduct != Conduct::kBestResponse;
  });
  if (offered == 1 || !works_apart) return 1;
  const Space& space = batch.game.space();
  const std::size_t per_lane = plays_in_groups(batch) ? kLanes : 1;
  const std::size_t most =
      std::min(space.dimension() / kFewestEntriesPerThread, space.players().size() / kMostPlayersInQueue) /
      per_lane;
  return std::clamp<std::size_t>(most, 1, offered);
}

}  // namespace nashlag
