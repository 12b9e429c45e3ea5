#include "core/simulation/population.h"

#include <bit>

#include "core/feedback/in_flight.h"

namespace nashlag {
namespace {

/// Beyond this, memory is worth more than the time saved, which shrinks as the directions leave the cache.
constexpr double kMostDirectionBytesPerRun = 4e6;

/// The players of each block but the last.
std::size_t block_size(const Game& game) {
  const std::size_t players = game.space().players().size();
  const std::size_t blocks = (players + kMostPlayersInQueue - 1) / kMostPlayersInQueue;
  return (players + blocks - 1) / blocks;
}

/// They are kept only if all players of all the runs receive from the same iteration, and the delay is short.
std::size_t directions_kept(const Batch& batch) {
  const Delay& delay = *batch.runs[0].delay;
  const bool in_step = is_one_delay(batch.delays()) && delay.shared();
  if (!batch.type.recalls_direction || batch.type.signal == Signal::kGradient || !in_step) return 0;
  const double count = longest_delay(delay, batch.iterations()) + 3;
  const double bytes = count * static_cast<double>(batch.game.space().dimension() * sizeof(Lanes));
  return bytes <= kMostDirectionBytesPerRun * static_cast<double>(batch.runs.size())
             ? static_cast<std::size_t>(count)
             : 0;
}

std::vector<std::size_t> dimensions_of(const Game& game) {
  std::vector<std::size_t> dimensions;
  for (const Slice& i : game.space().players()) dimensions.push_back(i.size());
  return dimensions;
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

Population::Population(const Batch& batch)
    : schedules_(batch.by_lane(&RunSpec::method), iterations_remembered(batch.delays(), batch.iterations())),
      dimensions_(dimensions_of(batch.game)) {
  const Space& space = batch.game.space();
  const LaneVector starts = starts_of(batch);
  const std::size_t size = block_size(batch.game);
  const std::size_t kept = directions_kept(batch);
  for (std::size_t first = 0; first < dimensions_.size(); first += size) {
    const auto sets = std::span(space.sets()).subspan(first, std::min(size, dimensions_.size() - first));
    const auto players = space.players().subspan(first, sets.size());
    const ConstLaneSpan own_starts = ConstLaneSpan(starts).first(players.back().last).subspan(players[0].first);
    agents_.emplace_back(AgentSpec{batch.type,
                                   batch.by_lane(&RunSpec::method),
                                   batch.by_lane(&RunSpec::seed),
                                   batch.runs.size(),
                                   {sets.begin(), sets.end()},
                                   first,
                                   own_starts,
                                   dimensions_,
                                   kept},
                         schedules_, workspace_);
  }
}

std::vector<Sender> Population::senders(const Batch& batch) const {
  std::vector<FeedbackPolicy> policies(batch.runs.size());
  std::ranges::transform(batch.runs, policies.begin(), [](const RunSpec& run) { return run.method->feedback; });
  std::vector<Sender> senders;
  for (const Agent& agent : agents_) {
    senders.push_back({agent.first_player(), agent.space().players(), policies,
                       agent.type().signal == Signal::kResidual, has_note(agent.type())});
  }
  return senders;
}

double feedback_bytes(const Batch& batch, const RunSpec& run) {
  const Space& space = batch.game.space();
  const auto block = space.players().first(block_size(batch.game));
  const double blocks =
      std::max(static_cast<double>(space.players().size()) / static_cast<double>(block.size()),
               static_cast<double>(space.dimension()) / static_cast<double>(block.back().last));
  return blocks *
         queue_bytes({*run.delay, run.method->feedback, batch.iterations(), block, has_note(batch.type)});
}

double workspace_bytes(const Batch& batch) {
  constexpr std::size_t kArrays = 26;
  const std::vector<const Delay*> delays = batch.delays();
  const bool grows = std::ranges::any_of(delays, [](const Delay* delay) { return delay->exponent > 0; });
  auto numbers =
      static_cast<double>((kArrays + directions_kept(batch)) * batch.game.space().dimension() +
                          (grows ? 2 : 1) * std::bit_ceil(iterations_remembered(delays, batch.iterations())));
  if (batch.type.numbers_held) {
    double disorder = 0;
    for (const Delay* delay : delays) disorder = std::max(disorder, disorder_of(*delay, batch.iterations()));
    numbers += batch.type.numbers_held(dimensions_of(batch.game), disorder);
  }
  return numbers * sizeof(Lanes) + recorder_bytes(batch);
}

}  // namespace nashlag
