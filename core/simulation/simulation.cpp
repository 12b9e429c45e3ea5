#include "core/simulation/simulation.h"

#include <algorithm>

#include "core/simulation/progress_throttle.h"

namespace nashlag {

Simulation::Simulation(Batch batch)
    : batch_(std::move(batch)),
      population_(batch_),
      environment_(batch_),
      channel_(batch_.delays(), {batch_.by_lane(&RunSpec::seed)}, population_.senders(batch_),
               batch_.iterations()),
      recorder_(batch_),
      average_(batch_.game.space().dimension()),
      direction_(zero_lanes(batch_.game.space().dimension())),
      delay_(zero_lanes(batch_.game.space().players().size())),
      used_(delay_) {
  for (const Agent& agent : population_.agents())
    base_.insert(base_.end(), agent.position().begin(), agent.position().end());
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

/// The one loop. An agent plays its next action straight after it has learned, while its arrays are in the
/// cache.
void Simulation::play_until(std::uint32_t last) {
  for (Agent& agent : population_.agents()) act(agent, k_ + 1, k_ + 1 == last);
  while (k_ < last && !all_failed()) {
    population_.schedules().at(++k_ + 1);
    clock().lap(kSchedulePhase);
    environment_.evaluate();
    clock().lap(kCostPhase);
    std::size_t sender = 0;
    for (Agent& agent : population_.agents()) {
      learn(agent, sender++, k_ == last);
      if (k_ < last) act(agent, k_ + 1, k_ + 1 == last);
    }
    recorder_.end_iteration(population_.schedules().at(k_));
    clock().lap(kMetricPhase);
  }
  if (k_ == last) shown_ = k_;
}

void Simulation::act(Agent& agent, std::uint32_t k, bool is_last) {
  const Space& whole = batch_.game.space();
  const ConstLaneSpan direction = agent.sample_direction(k);
  clock().lap(kDirectionPhase);
  agent.play(k, environment_.query_of(agent, direction));
  clock().lap(kPlayPhase);
  average_.add(whole.players()[agent.first_player()].first, agent.position());
  if (is_last) {
    std::ranges::copy(agent.position(), coordinates_of(agent, whole, base_).begin());
    std::ranges::copy(direction, coordinates_of(agent, whole, direction_).begin());
  }
  clock().lap(kMetricPhase);
}

void Simulation::learn(Agent& agent, std::size_t sender, bool is_last) {
  const Environment::Observed observed = environment_.observed_by(agent, k_);
  recorder_.add_costs(observed.cost);
  const ConstLaneSpan delay = channel_.delay(sender, k_);
  clock().lap(kDelayPhase);
  channel_.send(observed.signal, observed.note, recorder_.healthy());
  const Agent::Step step = agent.estimate(channel_);
  for (std::size_t i = 0; is_last && i < step.moving.size(); ++i) {
    delay_[agent.first_player() + i] = delay[std::min(i, delay.size() - 1)];
    used_[agent.first_player() + i] = step.moving[i];
  }
  recorder_.before_update(k_, agent, step);
  clock().lap(kMetricPhase);
  agent.update(k_, step);
  clock().lap(kStepPhase);
  recorder_.after_update(k_, agent, step);
}

TraceStep Simulation::last_iteration(std::size_t lane) const {
  if (shown_ == 0) return {0, lane_of(base_, lane), {}, {}, {}, {}, {}};
  return {shown_,
          lane_of(base_, lane),
          lane_of(direction_, lane),
          lane_of(environment_.played(), lane),
          lane_of(environment_.costs(), lane),
          lane_of(delay_, lane),
          lane_of(used_, lane)};
}

Play Simulation::play() {
  return {batch_.game,
          batch_.solution,
          batch_.solution.equilibria,
          batch_.runs.size(),
          batch_.iterations(),
          k_,
          environment_.played(),
          base_,
          average_.mean(k_),
          channel_.tally(),
          recorder_.updates(),
          recorder_.history()};
}

Lanes Simulation::value_of(std::size_t measure) {
  const MeasureRecord& record = recorder_.records()[measure];
  if (k_ == 0) return kNone;
  return record.type().is_mean() ? record.values().back() : record.type().value(play()).value_or(kNone);
}

void Simulation::save(const ByteSink& sink) {
  if (!is_vetted(batch_.type) && !batch_.type.resumable) {
    throw ArchiveError(
        batch_.type.name +
        " may have state that nashlag cannot see; if all of it is in `remember`, set `resumable` in its "
        "`MethodType`");
  }
  transfer(Archive::into(sink));
}

void Simulation::load(const ByteSource& source) { transfer(Archive::from(source)); }

/// Schedules, delays and directions are functions of the seed and the iteration, and so are worked out again.
void Simulation::transfer(Archive archive) {
  archive.expect(kStateVersion);
  archive.expect(kNumericsVersion);
  archive(k_, shown_, LaneSpan(base_), LaneSpan(direction_), LaneSpan(delay_), LaneSpan(used_));
  environment_.transfer(archive);
  channel_.transfer(archive);
  recorder_.transfer(archive);
  average_.transfer(archive);
  for (const Agent& agent : population_.agents()) agent.learner().transfer_state(archive);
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
