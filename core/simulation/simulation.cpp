#include "core/simulation/simulation.h"

#include <algorithm>

#include "core/simulation/layout.h"
#include "core/simulation/progress_throttle.h"

namespace nashlag {

Simulation::Part::Part(const Batch& batch, ConstLaneSpan starts, KnownGame& known, std::size_t number,
                       std::size_t parts)
    : population(batch, starts, known, number, parts),
      channel(batch.delays(), batch.seeds(), population.senders(batch), end_of_senders(batch),
              batch.iterations()) {}

Simulation::Simulation(Batch batch, Threads& threads)
    : batch_(std::move(batch)),
      threads_(threads),
      parts_(useful_threads(batch_, threads.count())),
      grouped_(plays_in_groups(batch_) ? std::make_unique<GroupedGame>(batch_.game, threads, parts_.size())
                                       : nullptr),
      in_lanes_(grouped_ ? grouped_batch(batch_, *grouped_) : batch_),
      base_(starts_of(batch_)),
      environment_(in_lanes_),
      recorder_(batch_, base_),
      average_(in_lanes_.game.space()),
      direction_(zero_lanes(in_lanes_.game.space().dimension())),
      delay_(in_lanes_.game.space().players().size(), HUGE_VAL),
      used_(zero_lanes(delay_.size())),
      prices_(environment_.prices().begin(), environment_.prices().end()) {
  if (grouped_) base_ = grouped_->groups().grouped(base_);
  environment_.start_from(base_);
  for (std::size_t p = 0; p < parts_.size(); ++p) {
    parts_[p] = std::make_unique<Part>(in_lanes_, base_, environment_, p, parts_.size());
    for (Cohort& cohort : parts_[p]->population.cohorts()) {
      cohort.coordinates.scatter(cohort.agent.position(), base_);
      records_.push_back(&cohort.record);
    }
  }
}

void Simulation::step(std::uint32_t iterations, const Heartbeat& heartbeat) {
  const std::uint32_t last = k_ + std::min(iterations, batch_.iterations() - k_);
  ProgressThrottle throttle(base_.size(), k_);
  while (k_ < last && !all_failed()) {
    const std::uint32_t pause = heartbeat ? std::min(last, throttle.next()) : last;
    recorder_.begin_window(k_);
    play_until(std::min(pause, recorder_.next()));
    if (shown_ == recorder_.next()) recorder_.measure(play());
    clock().lap(kMetricPhase);
    if (heartbeat && (k_ == pause || all_failed()) && !heartbeat(throttle.beat(all_failed() ? last : k_)))
      return;
  }
}

/// The one loop.
void Simulation::play_until(std::uint32_t last) {
  environment_.begin(k_ + 1);
  threads_.for_each_part(parts_.size(), [&](std::size_t p) {
    for (Cohort& cohort : parts_[p]->population.cohorts()) act(*parts_[p], cohort, k_ + 1, k_ + 1 == last);
  });
  while (k_ < last && !all_failed()) {
    ++k_;
    environment_.evaluate();
    if (k_ == last) std::ranges::copy(environment_.prices(), prices_.begin());
    if (!prices_.empty()) operate();
    if (k_ < last) environment_.begin(k_ + 1);
    clock().lap(kCostPhase);
    threads_.for_each_part(parts_.size(), [&](std::size_t p) { take_turns(*parts_[p], last); });
    recorder_.end_iteration(k_, records_);
    clock().lap(kMetricPhase);
  }
  if (k_ == last) shown_ = k_;
}

/// An agent plays its next action straight after it has learned, while its arrays are in the cache.
void Simulation::take_turns(Part& part, std::uint32_t last) {
  part.population.prepare_schedules(k_ + 1);
  part.population.clock().lap(kSchedulePhase);
  std::size_t sender = 0;
  for (Cohort& cohort : part.population.cohorts()) {
    if (takes_feedback(cohort.conduct())) learn(part, cohort, sender++, k_ == last);
    if (k_ < last) act(part, cohort, k_ + 1, k_ + 1 == last);
  }
}

void Simulation::act(Part& part, Cohort& cohort, std::uint32_t k, bool is_last) {
  PhaseClock& clock = part.population.clock();
  Agent& agent = cohort.agent;
  if (is_last) {
    for (const std::size_t j : cohort.coordinates.places()) direction_[j] = 0;
    for (const std::size_t i : cohort.players().places()) delay_[i] = HUGE_VAL, used_[i] = 0;
  }
  if (const std::uint32_t turn = cohort.turns.at(k); turn > 0) {
    const ConstLaneSpan direction = agent.sample_direction(turn);
    clock.lap(kDirectionPhase);
    const Query query = environment_.query_of(cohort, direction);
    agent.play(turn, query);
    environment_.submit(cohort, query);
    clock.lap(kPlayPhase);
    if (is_last) cohort.coordinates.scatter(direction, direction_);
  } else {
    environment_.hold(cohort);
  }
  average_.add(cohort.coordinates, agent.position());
  if (is_last) cohort.coordinates.scatter(agent.position(), base_);
  clock.lap(kMetricPhase);
}

void Simulation::learn(Part& part, Cohort& cohort, std::size_t sender, bool is_last) {
  const std::uint32_t turn = cohort.turns.at(k_);
  if (turn == 0) return;
  PhaseClock& clock = part.population.clock();
  Agent& agent = cohort.agent;
  const Environment::Observed observed = environment_.observed_by(cohort);
  cohort.record.check_costs(observed.cost);
  const ConstLaneSpan delay = part.channel.delay(sender, k_);
  clock.lap(kDelayPhase);
  part.channel.send(observed.signal, observed.note, live_lanes());
  const Agent::Step step = agent.estimate(part.channel);
  for (std::size_t i = 0; is_last && i < step.moving.size(); ++i) {
    const std::size_t player = cohort.players()[i];
    delay_[player] = delay[std::min(i, delay.size() - 1)];
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      used_[player][lane] = cohort.turns.iteration_of(step.moving[i][lane]);
  }
  if (cohort.conduct() != Conduct::kLearns) return;
  recorder_.before_update(k_, turn, cohort, step);
  clock.lap(kMetricPhase);
  agent.update(turn, step);
  clock.lap(kStepPhase);
  recorder_.after_update(k_, turn, cohort, step);
}

void Simulation::operate() {
  const Lanes no_cost = 0;
  DelayChannel& channel = parts_.back()->channel;
  channel.delay(channel.senders() - 1, k_);
  channel.send({&no_cost, 1}, environment_.limit_values(), live_lanes());
  environment_.price_operator().learn(k_, channel);
}

LaneVector Simulation::by_run(ConstLaneSpan entries) const {
  return grouped_ ? grouped_->groups().ungrouped(entries) : LaneVector(entries.begin(), entries.end());
}

TraceStep Simulation::last_iteration(std::size_t lane) const {
  const auto own = [&](ConstLaneSpan entries) { return lane_of(by_run(entries), lane); };
  if (shown_ == 0) return {0, own(base_), {}, {}, {}, {}, {}, lane_of(prices_, lane)};
  return {shown_,      own(base_), own(direction_),       own(environment_.played()), own(environment_.costs()),
          own(delay_), own(used_), lane_of(prices_, lane)};
}

QueueTally& Simulation::gather_tallies() {
  QueueTally& tally = parts_[0]->channel.tally();
  for (std::size_t p = 1; p < parts_.size(); ++p) tally.take(parts_[p]->channel.tally());
  return tally;
}

PlayState Simulation::play() {
  std::array<ConstLaneSpan, 4> arrays = {environment_.played(), base_, average_.mean(k_), environment_.paid()};
  const QueueTally& tally = gather_tallies();
  if (grouped_) {
    for (std::size_t a = 0; a < arrays.size() && !arrays[a].empty(); ++a)
      arrays[a] = ungrouped_[a] = by_run(arrays[a]);
    ungrouped_tally_ = tally.across_lanes();
  }
  const auto [played, base, average, paid] = arrays;
  return {batch_.runs.size(),
          batch_.iterations(),
          k_,
          played,
          base,
          average,
          environment_.drifting(),
          prices_,
          paid,
          grouped_ ? ungrouped_tally_ : tally,
          recorder_.updates()};
}

Lanes Simulation::value_of(std::size_t measure) {
  return k_ == 0 ? kNone : recorder_.value_of(measure, play());
}

void Simulation::save(const ByteSink& sink) {
  for (std::size_t m = 0; m < batch_.mix().methods.size(); ++m) {
    const std::string objection = objection_to_saving(*batch_.mix().methods[m].type);
    if (!objection.empty() && !batch_.mix().users_of(m, batch_.game.space()).empty())
      throw ArchiveError(objection);
  }
  transfer(Archive::into(sink));
}

void Simulation::load(const ByteSource& source) { transfer(Archive::from(source)); }

/// Schedules, delays and directions are functions of the seed and the iteration, and so are worked out again.
void Simulation::transfer(Archive archive) {
  archive.expect(kStateVersion);
  archive.expect(kNumericsVersion);
  archive(k_, shown_, LaneSpan(base_), LaneSpan(direction_), LaneSpan(delay_), LaneSpan(used_),
          LaneSpan(prices_));
  environment_.transfer(archive);
  archive(gather_tallies());
  for (const auto& part : parts_) part->channel.transfer(archive);
  recorder_.transfer(archive);
  average_.transfer(archive);
  for (const auto& part : parts_) {
    for (const Cohort& cohort : part->population.cohorts()) cohort.agent.learner().transfer_state(archive);
  }
}

std::vector<RunResult> run_batch(const Batch& batch) {
  Simulation simulation(batch);
  simulation.step();
  return simulation.results();
}

std::vector<RunResult> trace_batch(const Batch& batch, std::size_t lane,
                                   const std::function<void(const TraceStep&)>& show, std::uint32_t every) {
  Simulation simulation(batch);
  while (!simulation.finished()) {
    simulation.step(every);
    const TraceStep step = simulation.last_iteration(lane);
    if (step.k == simulation.k()) show(step);
  }
  return simulation.results();
}

}  // namespace nashlag
