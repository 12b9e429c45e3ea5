#include "core/simulation/population.h"

#include <bit>

#include "core/feedback/in_flight.h"
#include "core/game/players.h"
#include "core/simulation/layout.h"

namespace nashlag {
namespace {

/// Beyond this, memory is worth more than the time saved, which shrinks as the directions leave the cache.
constexpr double kMostDirectionBytesPerRun = 4e6;
/// Under a random clock each player has schedules of its own, so each remembers few.
constexpr std::size_t kMostTurnsRemembered = 256;
/// Fewer than of single players, since a group's sets take more of the cache.
constexpr std::size_t kMostGroupsInCohort = 16;

/// The players of each cohort of a method.
std::vector<std::vector<std::size_t>> blocks_of(const Batch& batch, std::size_t method) {
  const PlayerMethod& own = batch.mix().methods[method];
  const std::vector<std::size_t> users = batch.mix().users_of(method, batch.game.space());
  const std::size_t most = own.clock.is_random() || own.type->conduct == Conduct::kBestResponse ? 1
                           : batch.grouped != nullptr ? kMostGroupsInCohort
                                                      : kMostPlayersInQueue;
  // A user's C++ may count on from `LearnerSetup::first_player`.
  const bool allows_gaps = is_vetted(*own.type) || own.type->allows_gaps;
  std::vector<std::vector<std::size_t>> blocks;
  for (const std::size_t i : users) {
    if (blocks.empty() || blocks.back().size() == cohort_size(users.size(), most) ||
        (!allows_gaps && i != blocks.back().back() + 1))
      blocks.emplace_back();
    blocks.back().push_back(i);
  }
  return blocks;
}

/// They are kept only if all players of all the runs receive from the same turn, and the delay is short.
std::size_t directions_kept(const Batch& batch, const PlayerMethod& method) {
  const Delay& delay = *batch.runs[0].delay;
  const bool in_step = is_one_delay(batch.delays()) && delay.shared() && !method.clock.is_random();
  if (!method.type->recalls_direction || method.type->signal == Signal::kGradient || !in_step) return 0;
  const double count = longest_delay(delay, batch.iterations()) + 3;
  const double bytes = count * static_cast<double>(batch.game.space().dimension() * sizeof(Lanes));
  const auto runs = static_cast<double>(batch.grouped != nullptr ? 1 : batch.runs.size());
  return bytes <= kMostDirectionBytesPerRun * runs ? static_cast<std::size_t>(count) : 0;
}

std::size_t turns_remembered(const Batch& batch, const OwnClock& clock) {
  const std::size_t iterations = iterations_remembered(batch.delays(), batch.iterations());
  return clock.is_random() ? std::min(iterations, kMostTurnsRemembered) : iterations;
}

std::vector<std::size_t> dimensions_of(const Game& game) {
  std::vector<std::size_t> dimensions;
  for (const Slice& i : game.space().players()) dimensions.push_back(i.size());
  return dimensions;
}

/// Where the parts of a note lie, for some players.
std::vector<Slice> note_parts(const Batch& batch, const MethodType& type,
                              std::span<const std::size_t> players) {
  const Space& space = batch.game.space();
  if (type.conduct == Conduct::kBestResponse) return {{0, 0, space.dimension()}};
  std::vector<Slice> parts;
  for (const std::size_t i : players) {
    const std::size_t first = parts.empty() ? 0 : parts.back().last;
    parts.push_back({parts.size(), first, first + space.players()[i].size()});
  }
  return parts;
}

/// It has the delay that one more player would have, and uses all that comes.
Sender operator_of(const Batch& batch) {
  return {.numbers = Selection({batch.game.space().players().size()}),
          .players = {{0, 0, batch.coupling->limits.size()}},
          .policies = std::vector(batch.runs.size(), FeedbackPolicy::kAll),
          .residual = false,
          .has_note = true,
          .is_tallied = false};
}

}  // namespace

LaneVector starts_of(const Batch& batch) {
  const Space& space = batch.game.space();
  LaneVector starts(space.dimension());
  std::vector<double> start(batch.start.begin(), batch.start.end());
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const std::uint64_t seed = batch.in_lane(lane).seed;
    if (batch.start.empty() && (lane == 0 || seed != batch.in_lane(lane - 1).seed)) {
      start.clear();
      Sequence random(seed, Purpose::kStart);
      for (const SetPtr& set : space.sets()) {
        const std::vector<double> own = set->random_point(random);
        start.insert(start.end(), own.begin(), own.end());
      }
    }
    write_lane(with_fixed_actions(batch.mix(), space, start).data(), lane, starts);
  }
  return starts;
}

std::size_t cohort_size(std::size_t players, std::size_t most) {
  const std::size_t cohorts = (players + most - 1) / most;
  return (players + cohorts - 1) / cohorts;
}

std::size_t end_of_senders(const Batch& batch) {
  const Space& space = batch.game.space();
  if (batch.coupling != nullptr) return space.players().size() + 1;
  std::size_t end = 1;
  for (std::size_t m = 0; m < batch.mix().methods.size(); ++m) {
    const std::vector<std::size_t> users = batch.mix().users_of(m, space);
    if (takes_feedback(batch.mix().methods[m].type->conduct) && !users.empty())
      end = std::max(end, users.back() + 1);
  }
  return end;
}

Cohort::Cohort(const AgentSpec& spec, const Space& whole, Turns own_turns, Schedules& schedules,
               Workspace& workspace, SpareArrays& spare_arrays)
    : turns(std::move(own_turns)),
      agent(spec, schedules, workspace),
      coordinates(coordinates_of(whole, spec.players.places())),
      note(zero_lanes(has_note(spec.type) ? coordinates.size() : 0)),
      spare(spare_arrays),
      record(agent.space()) {}

Population::Population(const Batch& batch, ConstLaneSpan starts, KnownGame& known, std::size_t part,
                       std::size_t parts)
    : dimensions_(dimensions_of(batch.game)), is_last_part_(part + 1 == parts) {
  std::vector<std::vector<std::vector<std::size_t>>> by_method;
  std::size_t count = 0;
  for (std::size_t method = 0; method < batch.mix().methods.size(); ++method)
    count += by_method.emplace_back(blocks_of(batch, method)).size();
  std::size_t before = 0;
  for (std::size_t method = 0; method < by_method.size(); ++method) {
    const std::span blocks = by_method[method];
    const auto start = [&](std::size_t of) {
      return std::clamp(start_of_part(of, parts, count), before, before + blocks.size()) - before;
    };
    add_cohorts(batch, method, blocks.first(start(part + 1)).subspan(start(part)), starts, known);
    before += blocks.size();
  }
}

void Population::add_cohorts(const Batch& batch, std::size_t method,
                             std::span<const std::vector<std::size_t>> blocks, ConstLaneSpan starts,
                             KnownGame& known) {
  const Space& space = batch.game.space();
  const PlayerMethod& own = batch.mix().methods[method];
  std::array<const MethodSettings*, kLanes> settings;
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    settings[lane] = &batch.in_lane(lane).mix->methods[method].settings;
  const std::size_t kept = directions_kept(batch, own);
  const std::size_t remembered = turns_remembered(batch, own.clock);
  LaneVector own_starts(space.dimension());
  Schedules* schedules = nullptr;
  for (const std::vector<std::size_t>& players : blocks) {
    if (schedules == nullptr || own.clock.is_random())
      schedules = &schedules_.emplace_back(settings, remembered);
    cohorts_.emplace_back(
        AgentSpec{*own.type, settings, batch.seeds(), batch.runs.size(), sets_of(space, players),
                  Selection(players), coordinates_of(space, players).gather(starts, own_starts), dimensions_,
                  kept, &known},
        space, Turns(own.clock, batch.runs[0].seed, players[0], batch.iterations()), *schedules, workspace_,
        spare_);
    for (LaneVector* array : {&spare_.played, &spare_.anchor, &spare_.costs, &spare_.signal})
      array->resize(std::max(array->size(), cohorts_.back().coordinates.size()), 0);
  }
  if (schedules != nullptr && !own.clock.skips_iterations()) of_every_iteration_.push_back(schedules);
}

void Population::prepare_schedules(std::uint32_t k) {
  for (Schedules* schedules : of_every_iteration_) schedules->at(k);
}

std::vector<Sender> Population::senders(const Batch& batch) {
  std::vector<Sender> senders;
  for (Cohort& cohort : cohorts_) {
    if (!takes_feedback(cohort.conduct())) continue;
    const MethodType& type = cohort.agent.type();
    std::vector<FeedbackPolicy> policies;
    for (const RunSpec& run : batch.runs)
      policies.push_back(run.mix->of_player(cohort.players()[0]).settings.feedback);
    senders.push_back({.numbers = cohort.players(),
                       .players = note_parts(batch, type, cohort.players().places()),
                       .policies = std::move(policies),
                       .residual = type.signal == Signal::kResidual,
                       .has_note = has_note(type),
                       .is_tallied = type.conduct == Conduct::kLearns,
                       .turns = cohort.turns.clock().skips_iterations() ? &cohort.turns : nullptr});
  }
  if (batch.coupling != nullptr && is_last_part_) senders.push_back(operator_of(batch));
  return senders;
}

double feedback_bytes(const Batch& batch, const RunSpec& run) {
  double bytes = batch.coupling == nullptr ? 0
                                           : queue_bytes({*run.delay, FeedbackPolicy::kAll, batch.iterations(),
                                                          operator_of(batch).players, true});
  for (std::size_t m = 0; m < run.mix->methods.size(); ++m) {
    const PlayerMethod& method = run.mix->methods[m];
    if (!takes_feedback(method.type->conduct)) continue;
    for (const std::vector<std::size_t>& players : blocks_of(batch, m)) {
      bytes += queue_bytes({.delay = *run.delay,
                            .policy = method.settings.feedback,
                            .iterations = batch.iterations(),
                            .players = note_parts(batch, *method.type, players),
                            .has_note = has_note(*method.type),
                            .uneven_turns = method.clock.is_random()});
    }
  }
  if (!plays_in_groups(batch)) return bytes;
  const PlayerGroups groups(batch.game.space().players().size());
  return bytes * static_cast<double>(groups.size() * kLanes) / static_cast<double>(groups.players());
}

double workspace_bytes(const Batch& batch) {
  constexpr std::size_t kArrays = 26;
  const std::vector<const Delay*> delays = batch.delays();
  const Space& space = batch.game.space();
  const bool grows = std::ranges::any_of(delays, [](const Delay* delay) { return delay->exponent > 0; });
  double disorder = 0;
  for (const Delay* delay : delays) disorder = std::max(disorder, disorder_of(*delay, batch.iterations()));
  double numbers = grows ? static_cast<double>(std::bit_ceil(turns_remembered(batch, {}))) : 0;
  double bytes = recorder_bytes(batch) + (plays_in_groups(batch) ? kMostDirectionBytesPerRun : 0);
  for (std::size_t m = 0; m < batch.mix().methods.size(); ++m) {
    const PlayerMethod& method = batch.mix().methods[m];
    const std::vector<std::size_t> users = batch.mix().users_of(m, space);
    const std::size_t clocks = method.clock.is_random() ? users.size() : 1;
    numbers +=
        static_cast<double>((kArrays + directions_kept(batch, method)) * coordinates_of(space, users).size() +
                            clocks * std::bit_ceil(turns_remembered(batch, method.clock)));
    const double share = static_cast<double>(users.size()) / static_cast<double>(space.players().size());
    if (method.type->numbers_held)
      numbers += share * method.type->numbers_held(dimensions_of(batch.game), disorder);
    bytes += static_cast<double>(clocks) * Turns::bytes(method.clock, batch.iterations());
  }
  return numbers * sizeof(Lanes) + bytes;
}

}  // namespace nashlag
