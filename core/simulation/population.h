#pragma once

#include <list>

#include "core/feedback/channel.h"
#include "core/learning/agent.h"
#include "core/simulation/batch.h"
#include "core/simulation/turn_record.h"

namespace nashlag {

/// Where the environment puts one cohort's entries, if they cannot stay in the arrays of the whole game.
struct SpareArrays {
  LaneVector played, anchor, costs, signal;
};

/// Players who have one method and act at the same iterations, and their agent.
struct Cohort {
  Cohort(const AgentSpec& spec, const Space& whole, Turns own_turns, Schedules& schedules, Workspace& workspace,
         SpareArrays& spare_arrays);

  const Selection& players() const { return agent.players(); }
  Conduct conduct() const { return agent.type().conduct; }

  Turns turns;
  Agent agent;
  Selection coordinates;
  LaneVector note;  ///< What it keeps of the query in hand.
  SpareArrays& spare;
  TurnRecord record;
};

/// The first joint action.
LaneVector starts_of(const Batch& batch);

/// Of a method with that many players, who all act at once. The last cohort may have fewer.
std::size_t cohort_size(std::size_t players, std::size_t most = kMostPlayersInQueue);

/// The number after that of the last player, or operator, who takes feedback.
std::size_t end_of_senders(const Batch& batch);

/// One thread's share of a batch's agents. A large game has one for each block of a method's players, so that
/// an iteration's work on one fits the cache.
class Population {
 public:
  /// The cohorts are the same however many `parts` there are. `known` must outlive it.
  Population(const Batch& batch, ConstLaneSpan starts, KnownGame& known, std::size_t part, std::size_t parts);

  std::list<Cohort>& cohorts() { return cohorts_; }
  const std::list<Cohort>& cohorts() const { return cohorts_; }
  /// Works out steps and radii up to that iteration, so that a profile shows their time on its own.
  void prepare_schedules(std::uint32_t k);
  PhaseClock& clock() { return workspace_.clock; }
  /// One for each cohort that takes feedback, in order, and in the last part one for the operator of shared
  /// limits.
  std::vector<Sender> senders(const Batch& batch);

 private:
  void add_cohorts(const Batch& batch, std::size_t method, std::span<const std::vector<std::size_t>> blocks,
                   ConstLaneSpan starts, KnownGame& known);

  Workspace workspace_;
  std::list<Schedules> schedules_;
  std::vector<Schedules*> of_every_iteration_;
  std::vector<std::size_t> dimensions_;
  SpareArrays spare_;
  bool is_last_part_;
  std::list<Cohort> cohorts_;
};

inline bool takes_feedback(Conduct conduct) {
  return conduct == Conduct::kLearns || conduct == Conduct::kBestResponse;
}

}  // namespace nashlag
