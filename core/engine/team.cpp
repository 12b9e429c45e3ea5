#include "core/engine/team.h"

#include "core/feedback/mailbox.h"
#include "core/math/lane_access.h"
#include "core/random/streams.h"

namespace nashlag {
namespace {

std::vector<SetPtr> some_sets(const Game& game, std::size_t first, std::size_t count) {
  const auto sets = std::span(game.space().sets()).subspan(first, count);
  return {sets.begin(), sets.end()};
}

LaneVector starts_of(const Batch& batch) {
  if (!batch.start.empty()) return in_every_lane(batch.start);
  const Space& space = batch.game.space();
  LaneVector starts(space.dimension());
  std::vector<double> start;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const std::uint64_t seed = batch.in_lane(lane).seed;
    if (lane == 0 || seed != batch.in_lane(lane - 1).seed) {
      start.clear();
      Sequence random(seed, Purpose::kStart);
      for (const SetPtr& set : space.sets()) {
        const std::vector<double> own = set->random_point(random);
        start.insert(start.end(), own.begin(), own.end());
      }
    }
    write_lane(start.data(), lane, starts);
  }
  return starts;
}

}  // namespace

std::vector<std::size_t> dimensions_of(const Game& game) {
  std::vector<std::size_t> dimensions;
  for (const Slice& i : game.space().players()) dimensions.push_back(i.size());
  return dimensions;
}

std::size_t team_size(const Game& game) {
  constexpr std::size_t kMaxTeam = kMostPlayersInMailbox;
  const std::size_t players = game.space().players().size();
  const std::size_t teams = (players + kMaxTeam - 1) / kMaxTeam;
  return (players + teams - 1) / teams;
}

Team::Team(const Batch& batch, std::size_t first, std::size_t count, ConstLaneSpan starts,
           std::shared_ptr<const std::vector<std::size_t>> dimensions)
    : index(first / team_size(batch.game)),
      first_player(first),
      first_coordinate(batch.game.space().players()[first].first),
      space(some_sets(batch.game, first, count)),
      random{{batch.seeds()}, space, first, batch.type.signal != Signal::kGradient},
      game_dimensions(std::move(dimensions)),
      start(lane_of(starts.subspan(first_coordinate, space.dimension()), 0)),
      conduct(batch.type, space, first, batch.runs.size()) {
  LearnerSetup setup{space, {}, start, first, *game_dimensions, starts.subspan(first_coordinate, start.size())};
  setup.seeds = batch.seeds();
  setup.runs = batch.runs.size();
  for (std::size_t lane = 0; lane < kLanes; ++lane) setup.settings[lane] = batch.in_lane(lane).method;
  learner = batch.type.make(setup);
}

Teams form_teams(const Batch& batch) {
  const std::size_t players = batch.game.space().players().size();
  const std::size_t size = team_size(batch.game);
  const auto dimensions = std::make_shared<const std::vector<std::size_t>>(dimensions_of(batch.game));
  const LaneVector starts = starts_of(batch);
  Teams teams;
  for (std::size_t first = 0; first < players; first += size) {
    teams.push_back(std::make_unique<Team>(batch, first, std::min(size, players - first), starts, dimensions));
  }
  return teams;
}

std::size_t widest(const Teams& teams) {
  std::size_t most = 0;
  for (const auto& team : teams) most = std::max(most, team->space.dimension());
  return most;
}

}  // namespace nashlag
