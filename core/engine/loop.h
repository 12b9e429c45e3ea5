// The one loop: play, observe, send, receive, estimate, step.
#pragma once

#include "core/engine/directions.h"
#include "core/engine/engine.h"
#include "core/engine/observer.h"
#include "core/engine/post.h"
#include "core/engine/probe.h"
#include "core/engine/pulse.h"
#include "core/engine/recorder.h"

namespace nashlag {

/// Adds `addend` to `sum` for the players and lanes where `test` is positive.
inline void add_where(ConstLaneSpan test, std::span<const Slice> players, ConstLaneSpan addend, LaneSpan sum) {
  vectorized([=] {
    for (const Slice& i : players) {
      for (std::size_t j = i.first; j < i.last; ++j) sum[j] += where(test[i.index], addend[j], 0);
    }
  });
}

template <class Probe>
class Loop {
 public:
  Loop(const Batch& batch, Probe& probe)
      : environment_(batch),
        recorder_(batch),
        teams_(form_teams(batch)),
        observer_(batch, environment_, Probe::kWatches),
        post_(batch, environment_, teams_),
        directions_(batch, teams_),
        probe_(probe),
        last_(batch.iterations()),
        gradient_(zero_lanes(widest(teams_))),
        addend_(gradient_) {}

  std::vector<RunResult> run(const Heartbeat& heartbeat) {
    Pulse pulse(observer_.played().size());
    const Moment* next = &environment_.moment(1);
    for (const auto& team : teams_) play(*team, *next);
    for (std::uint32_t k = 1; k <= last_; ++k) {
      const Moment& now = *std::exchange(next, &environment_.moment(k + 1));
      probe_.lap(kSchedulePhase);
      observe(now);
      for (const auto& team : teams_) {
        send(*team, now);
        step(*team, now, estimate(*team, now));
        if (k < last_) play(*team, *next);
      }
      recorder_.end_iteration(now.round);
      probe_.lap(kMetricPhase);
      if (!pulse.due(k) && !Probe::kWatches) continue;
      if (recorder_.healthy() == 0) break;
      const std::uint32_t done = pulse.beat(k);
      if (heartbeat && !heartbeat(done)) return {};
    }
    if (heartbeat) heartbeat(pulse.beat(last_));
    return recorder_.finish(post_.tally());
  }

 private:
  struct Estimate {
    LaneSpan gradient;
    ConstLaneSpan moving;  ///< By player: the origin of what it applies first, or 0.
  };

  void play(Team& team, const Moment& now) {
    const Query query = observer_.query_of(team, directions_.aim(team, now.k));
    probe_.lap(kDirectionPhase);
    team.conduct.play(*team.learner, now.round, query);
    probe_.played(team, query);
    probe_.lap(kPlayPhase);
    recorder_.add_position(now.k, team);
    probe_.lap(kMetricPhase);
  }

  void observe(const Moment& now) {
    observer_.observe();
    probe_.lap(kCostPhase);
    if (recorder_.due(now.k)) recorder_.measure(teams_, observer_.played());
    probe_.lap(kMetricPhase);
  }

  void send(const Team& team, const Moment& now) {
    const Observer::Seen seen = observer_.seen_by(team, now.round.k);
    recorder_.add_costs(seen.cost);
    probe_.sent(seen.cost, post_.delay(team, now));
    probe_.lap(kDelayPhase);
    post_.send(team, now, seen.signal, seen.note, recorder_.healthy());
  }

  /// Receives, and sums the estimates of all that is applied now.
  Estimate estimate(Team& team, const Moment& now) {
    const LaneSpan sum = LaneSpan(gradient_).first(team.space.dimension());
    const ConstLaneSpan moving = estimate_from(post_.receive(team, now), team, sum);
    while (post_.has_more()) {
      const LaneSpan addend = LaneSpan(addend_).first(sum.size());
      add_where(estimate_from(post_.receive_more(team, now), team, addend), team.space.players(), addend, sum);
      probe_.lap(kEstimatePhase);
    }
    return {sum, moving};
  }

  ConstLaneSpan estimate_from(Feedback feedback, Team& team, LaneSpan gradient) {
    probe_.lap(kQueuePhase);
    feedback.direction = directions_.recall(team, feedback.origin);
    probe_.lap(kDirectionPhase);
    team.learner->estimate(feedback, gradient);
    probe_.lap(kEstimatePhase);
    return feedback.origin;
  }

  void step(Team& team, const Moment& now, const Estimate& estimate) {
    probe_.stepping(team, now.k, estimate.moving);
    recorder_.before_step(now.k, team, estimate.gradient, estimate.moving);
    probe_.lap(kMetricPhase);
    team.learner->update(now.round, estimate.gradient, estimate.moving);
    probe_.lap(kStepPhase);
    recorder_.after_step(now.k, team, estimate.moving);
  }

  Environment environment_;
  Recorder recorder_;
  Teams teams_;
  Observer observer_;
  Post post_;
  Directions directions_;
  Probe& probe_;
  std::uint32_t last_;
  LaneVector gradient_, addend_;
};

}  // namespace nashlag
