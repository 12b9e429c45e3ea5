// The loop with someone looking: for `trace` and for `profile`.
#include <chrono>

#include "core/engine/engine.h"
#include "core/engine/loop.h"

namespace nashlag {
namespace {

class TraceProbe : public NoProbe {
 public:
  static constexpr bool kWatches = true;

  TraceProbe(const Batch& batch, std::size_t lane, const std::function<void(const TraceStep&)>& show,
             std::uint32_t every)
      : batch_(batch),
        lane_(lane),
        show_(show),
        every_(every),
        direction_(batch.game.space().dimension()),
        played_(direction_) {}

  void played(const Team& team, const Query& query) {
    std::ranges::copy(query.direction, team.own_coordinates(direction_).begin());
    std::ranges::copy(query.played, team.own_coordinates(played_).begin());
  }

  void sent(ConstLaneSpan cost, ConstLaneSpan delay) {
    cost_ = cost;
    delay_ = delay;
  }

  void stepping(const Team& team, std::uint32_t k, ConstLaneSpan origin) {
    if (k % every_ != 0 && k < batch_.iterations()) return;
    append(step_.x, team.learner->position());
    append(step_.direction, team.own_coordinates(direction_));
    append(step_.played, team.own_coordinates(played_));
    append(step_.cost, cost_);
    append(step_.used, origin);
    append(step_.delay, delay_);
    step_.delay.resize(step_.cost.size(), delay_[0][lane_]);
    if (step_.x.size() < batch_.game.space().dimension()) return;
    step_.k = k;
    show_(step_);
    step_ = {};
  }

 private:
  void append(std::vector<double>& to, ConstLaneSpan from) const {
    for (const Lanes& value : from) to.push_back(value[lane_]);
  }

  const Batch& batch_;
  std::size_t lane_;
  const std::function<void(const TraceStep&)>& show_;
  std::uint32_t every_;
  LaneVector direction_, played_;
  ConstLaneSpan cost_, delay_;
  TraceStep step_;
};

class ClockProbe : public NoProbe {
 public:
  void lap(Phase just_ended) {
    const Clock::time_point now = Clock::now();
    spent_[just_ended] += now - last_;
    ++laps_[just_ended];
    last_ = now;
  }

  double seconds(std::size_t phase) const { return std::chrono::duration<double>(spent_[phase]).count(); }
  double laps(std::size_t phase) const { return static_cast<double>(laps_[phase]); }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point last_ = Clock::now();
  std::array<Clock::duration, kPhaseCount> spent_ = {};
  std::array<std::size_t, kPhaseCount> laps_ = {};
};

double seconds_per_lap() {
  ClockProbe probe;
  for (int i = 0; i < 100'000; ++i) probe.lap(kMetricPhase);
  return probe.seconds(kMetricPhase) / probe.laps(kMetricPhase);
}

}  // namespace

std::vector<RunResult> trace_batch(const Batch& batch, std::size_t lane,
                                   const std::function<void(const TraceStep&)>& show, std::uint32_t every) {
  TraceProbe probe(batch, lane, show, every);
  return Loop(batch, probe).run({});
}

std::array<double, kPhaseCount> profile_batch(const Batch& batch) {
  const double overhead = seconds_per_lap();
  ClockProbe probe;
  Loop loop(batch, probe);
  probe = {};
  loop.run({});
  std::array<double, kPhaseCount> seconds = {};
  for (std::size_t phase = 0; phase < kPhaseCount; ++phase) {
    seconds[phase] = std::max(0.0, probe.seconds(phase) - overhead * probe.laps(phase));
  }
  return seconds;
}

}  // namespace nashlag
