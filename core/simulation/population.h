#pragma once

#include <list>

#include "core/feedback/channel.h"
#include "core/learning/agent.h"
#include "core/simulation/batch.h"

namespace nashlag {

/// Players who have one method and act at the same iterations, and their agent.
struct Cohort {
  Cohort(const AgentSpec& spec, const Space& whole, Turns own_turns, Schedules& schedules,
         Workspace& workspace);

  const Selection& players() const { return agent.players(); }
  Conduct conduct() const { return agent.type().conduct; }

  Turns turns;
  Agent agent;
  Selection coordinates;
  LaneVector note;  ///< What it keeps of the query in hand.
};

/// The agents of a batch. A large game has one for each block of a method's players, so that an iteration's
/// work on one fits the cache.
class Population {
 public:
  /// `known` must outlive it.
  Population(const Batch& batch, KnownGame& known);

  std::list<Cohort>& cohorts() { return cohorts_; }
  const std::list<Cohort>& cohorts() const { return cohorts_; }
  /// The first joint action.
  const LaneVector& starts() const { return starts_; }
  /// Works out steps and radii up to that iteration, so that a profile shows their time on its own.
  void prepare_schedules(std::uint32_t k);
  PhaseClock& clock() { return workspace_.clock; }
  /// One for each cohort that takes feedback, in order, and then one for the operator of shared limits.
  std::vector<Sender> senders(const Batch& batch);

 private:
  void add_cohorts(const Batch& batch, std::size_t method, KnownGame& known);

  Workspace workspace_;
  std::list<Schedules> schedules_;
  std::vector<Schedules*> of_every_iteration_;
  std::vector<std::size_t> dimensions_;
  LaneVector starts_;
  std::list<Cohort> cohorts_;
};

inline bool takes_feedback(Conduct conduct) {
  return conduct == Conduct::kLearns || conduct == Conduct::kBestResponse;
}

}  // namespace nashlag
