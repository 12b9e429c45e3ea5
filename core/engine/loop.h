// The one loop: play, observe, send, receive, estimate, step.
#pragma once

#include <algorithm>
#include <limits>

#include "core/engine/engine.h"
#include "core/engine/environment.h"
#include "core/engine/pulse.h"
#include "core/engine/recorder.h"
#include "core/engine/team.h"
#include "core/simd/lane_access.h"
#include "core/solver/field.h"

namespace nashlag {

/// What a team did at one iteration, just before its update.
struct TeamView {
  const Team& team;
  double k;
  ConstLaneSpan played, cost, delay, origin;
};

/// The probe of a normal run. Its calls compile to nothing.
struct NoProbe {
  static constexpr bool kWatches = false;
  void lap(Phase /*just_ended*/) {}
  void aimed(const Team& /*team*/, ConstLaneSpan /*direction*/) {}
  void watch(const TeamView& /*view*/) {}
};

template <class Probe>
class Loop {
 public:
  Loop(const Batch& batch, Probe& probe)
      : environment_(batch),
        recorder_(batch),
        batch_(batch),
        probe_(probe),
        signal_(batch.type.signal),
        teams_(form_teams(batch)),
        recalls_(batch.type.recalls_direction && !(environment_.prompt() && teams_.size() == 1)) {
    const std::size_t players = batch.game.space().players().size();
    const std::size_t dimension = batch.game.space().dimension();
    played_ = zero_lanes(dimension);
    anchor_ = zero_lanes(signal_ == Signal::kTwoPoint ? dimension : 0);
    notes_ = zero_lanes(has_note(batch.type) ? dimension : 0);
    costs_ = other_costs_ = zero_lanes(players);
    last_arrival_.assign(players, std::numeric_limits<double>::infinity());
    std::size_t widest = 0;
    for (const auto& team : teams_) widest = std::max(widest, team->space.dimension());
    direction_ = gradient_ = more_gradient_ = before_ = received_note_ = zero_lanes(widest);
    delay_ = ready_ = signal_value_ = origin_ = moving_ = received_cost_ = received_radius_ =
        zero_lanes(teams_[0]->space.players().size());
  }

  std::vector<RunResult> run(const Heartbeat& heartbeat) {
    Pulse pulse(played_.size());
    const Environment::Moment* next = &environment_.moment(1);
    for (const auto& team : teams_) play(*team, next->round);
    for (std::uint32_t k = 1; k <= batch_.iterations(); ++k) {
      const Environment::Moment& now = *next;
      next = &environment_.moment(k + 1);
      probe_.lap(kSchedulePhase);
      observe(k);
      for (const auto& team : teams_) {
        learn(*team, k, now);
        if (k < batch_.iterations()) play(*team, next->round);
      }
      recorder_.end_iteration(now.round);
      probe_.lap(kMetricPhase);
      if (!pulse.due(k) && !Probe::kWatches) continue;
      if (!recorder_.any_healthy(0, kLanes)) break;
      const std::uint32_t done = pulse.beat(k);
      if (heartbeat && !heartbeat(done)) return {};
    }
    if (heartbeat) heartbeat(pulse.beat(batch_.iterations()));
    for (const auto& team : teams_) {
      for (const Route& route : team->routes) recorder_.add_tally(route.lane, route.runs, route.tally);
    }
    return recorder_.finish();
  }

 private:
  LaneSpan direction_of(const Team& team) { return LaneSpan(direction_).first(team.space.dimension()); }

  void direct(const Team& team, ConstLaneSpan iterations) {
    team.learner->direct({iterations, direction_of(team), team.random});
    probe_.lap(kDirectionPhase);
  }

  void play(Team& team, const Round& round) {
    const LaneSpan now = LaneSpan(origin_).first(team.space.players().size());
    vectorized([now, k = round.k] { std::fill(now.begin(), now.end(), k); });
    direct(team, now);
    probe_.aimed(team, direction_of(team));
    team.conduct.play(*team.learner, round,
                      {direction_of(team), team.own_coordinates(played_), team.own_coordinates(anchor_),
                       team.own_coordinates(notes_)});
    probe_.lap(kPlayPhase);
    recorder_.add_position(static_cast<std::uint32_t>(round.k), team.first_coordinate,
                           team.learner->position());
    probe_.lap(kMetricPhase);
  }

  void observe(std::uint32_t k) {
    const Game& game = batch_.game;
    if (signal_ == Signal::kResidual) costs_.swap(other_costs_);
    if (signal_ == Signal::kTwoPoint) game.costs(anchor_, batch_.runs.size(), other_costs_);
    if (signal_ == Signal::kGradient) pseudo_gradients(game, played_, batch_.runs.size(), notes_);
    if (signal_ != Signal::kGradient || Probe::kWatches) game.costs(played_, batch_.runs.size(), costs_);
    probe_.lap(kCostPhase);
    if (!recorder_.due(k)) return;
    position_.clear();
    for (const auto& team : teams_) {
      position_.insert(position_.end(), team->learner->position().begin(), team->learner->position().end());
    }
    recorder_.measure(position_, played_);
    probe_.lap(kMetricPhase);
  }

  /// What the method is told of the team's costs.
  ConstLaneSpan form_signal(const Team& team, double k) {
    const LaneSpan costs = team.own_players(costs_);
    const LaneSpan others = team.own_players(other_costs_);
    const LaneSpan signal = LaneSpan(signal_value_).first(costs.size());
    environment_.disturb(k, team.first_player, 0, costs, signal);
    recorder_.add_costs(costs);
    if (signal_ == Signal::kCost || signal_ == Signal::kGradient) return costs;
    if (signal_ == Signal::kTwoPoint) environment_.disturb(k, team.first_player, 1, others, signal);
    vectorized([&] {
      for (std::size_t i = 0; i < costs.size(); ++i) signal[i] = costs[i] - others[i];
    });
    return signal;
  }

  /// Returns the first iteration that may use what is sent now: one entry if all players share it.
  ConstLaneSpan schedule_arrivals(const Team& team, const Environment::Moment& now) {
    const std::size_t count = environment_.all_shared() ? 1 : team.space.players().size();
    const LaneSpan ready = LaneSpan(ready_).first(count);
    const LaneSpan last = team.own_players(last_arrival_);
    environment_.draw_delays(now, team.first_player, LaneSpan(delay_).first(count), ready);
    vectorized([&] {
      for (std::size_t i = 0; i < count; ++i) ready[i] = round_up(now.round.k + delay_[i]);
      for (std::size_t i = 0; i < count && signal_ == Signal::kResidual; ++i) {
        const Lanes arrival = ready[i];
        ready[i] = where(last[i] - arrival, last[i], arrival);
        last[i] = arrival;
      }
    });
    return ready;
  }

  void estimate(Team& team, const Delivery& received, LaneSpan gradient) {
    vectorized([&] {
      const Lanes shared = environment_.shared();
      const Lanes origin = received.origin[0];
      const Lanes radius = received.radius[0];
      for (std::size_t i = 1; i < received.origin.size(); ++i) {
        received.origin[i] = where(shared, origin, received.origin[i]);
        received.radius[i] = where(shared, radius, received.radius[i]);
      }
    });
    probe_.lap(kQueuePhase);
    if (recalls_ && std::any_of(received.origin.begin(), received.origin.end(), any_positive))
      direct(team, received.origin);
    team.learner->estimate({received.origin, received.cost, received.radius, direction_of(team),
                            received.note.empty() ? team.conduct.no_note() : received.note},
                           gradient);
    probe_.lap(kEstimatePhase);
  }

  /// Calls `fetch` for the runs in `wanted`, and returns those that have more. The others receive nothing.
  template <class Fetch>
  unsigned receive(Team& team, unsigned wanted, const Delivery& received, const Fetch& fetch) {
    unsigned more = 0;
    for (Route& route : team.routes) {
      if ((wanted >> route.lane & 1) != 0 && recorder_.any_healthy(route.lane, route.runs)) {
        more |= fetch(route) ? 1U << route.lane : 0;
      } else {
        for (Lanes& origin : received.origin) std::fill_n(&origin[route.lane], route.runs, 0);
      }
    }
    return more;
  }

  /// Under the policy `all`, adds the estimates that wait behind the first.
  void add_remaining(Team& team, std::uint32_t k, unsigned more, const Delivery& received, LaneSpan gradient) {
    while (more != 0) {
      more = receive(team, more, received, [&](Route& route) {
        return route.mailbox->collect(route.lane, k, received, route.tally);
      });
      estimate(team, received, LaneSpan(more_gradient_).first(gradient.size()));
      vectorized([&] {
        for (const Slice& i : team.space.players()) {
          for (std::size_t j = i.first; j < i.last; ++j)
            gradient[j] += where(received.origin[i.index], more_gradient_[j], 0);
        }
      });
    }
  }

  void learn(Team& team, std::uint32_t k, const Environment::Moment& now) {
    const std::size_t players = team.space.players().size();
    const LaneSpan note = team.own_coordinates(notes_);
    const ConstLaneSpan signal = form_signal(team, now.round.k);
    const Dispatch sent = {k, now.round.radius, now.longest, schedule_arrivals(team, now), signal, note};
    probe_.lap(kDelayPhase);

    const LaneSpan moving = LaneSpan(moving_).first(players);
    const LaneSpan gradient = LaneSpan(gradient_).first(team.space.dimension());
    Delivery received = {moving, LaneSpan(received_radius_).first(players),
                         LaneSpan(received_cost_).first(players), LaneSpan(received_note_).first(note.size())};
    const unsigned more = receive(team, ~0U, received, [&](Route& route) {
      return route.mailbox->exchange(route.lane, sent, received, route.tally);
    });
    estimate(team, received, gradient);
    received.origin = LaneSpan(origin_).first(players);
    add_remaining(team, k, more, received, gradient);
    probe_.watch({team, now.round.k, team.own_coordinates(played_), team.own_players(costs_),
                  LaneSpan(delay_).first(sent.ready.size()), moving});

    if (recorder_.samples_estimates(k)) recorder_.add_estimates(team.space.players(), gradient, moving);
    const bool sampled = recorder_.samples_moves(k);
    if (sampled) std::copy(team.learner->position().begin(), team.learner->position().end(), before_.begin());
    probe_.lap(kMetricPhase);
    team.learner->update(now.round, gradient, moving);
    probe_.lap(kStepPhase);
    if (sampled) recorder_.add_moves(team.space, before_, team.learner->position(), moving);
  }

  Environment environment_;
  Recorder recorder_;
  const Batch& batch_;
  Probe& probe_;
  Signal signal_;
  std::vector<std::unique_ptr<Team>> teams_;
  bool recalls_;  ///< Whether a cost needs its direction again. One team's prompt costs find it still there.
  // Over the whole game. `other_costs_` are the previous iteration's, or the anchor's.
  LaneVector played_, anchor_, notes_, position_, costs_, other_costs_, last_arrival_;
  // For the team in hand, by coordinate and then by player.
  LaneVector direction_, gradient_, more_gradient_, before_, received_note_;
  LaneVector delay_, ready_, signal_value_, origin_, moving_, received_cost_, received_radius_;
};

}  // namespace nashlag
