#pragma once

#include <list>

#include "core/feedback/channel.h"
#include "core/learning/agent.h"
#include "core/simulation/batch.h"

namespace nashlag {

/// The agents of a batch. A large game has an agent for each block of players, so that an iteration's work on
/// one fits the cache.
class Population {
 public:
  explicit Population(const Batch& batch);

  std::list<Agent>& agents() { return agents_; }
  const std::list<Agent>& agents() const { return agents_; }
  Schedules& schedules() { return schedules_; }
  PhaseClock& clock() { return workspace_.clock; }
  /// One for each agent.
  std::vector<Sender> senders(const Batch& batch) const;

 private:
  Schedules schedules_;
  Workspace workspace_;
  std::vector<std::size_t> dimensions_;
  std::list<Agent> agents_;
};

/// An agent's part of an array by player.
inline LaneSpan players_of(const Agent& agent, LaneVector& all) {
  return LaneSpan(all).subspan(agent.first_player(), agent.space().players().size());
}

/// Its part of an array by coordinate of `whole`, unless that array is empty.
inline LaneSpan coordinates_of(const Agent& agent, const Space& whole, LaneVector& all) {
  if (all.empty()) return {};
  return LaneSpan(all).subspan(whole.players()[agent.first_player()].first, agent.space().dimension());
}

}  // namespace nashlag
