#pragma once

#include <memory>
#include <vector>

#include "core/feedback/source.h"
#include "core/learning/contract_check.h"
#include "core/learning/direction_cache.h"
#include "core/learning/phase_clock.h"
#include "core/learning/random_directions.h"
#include "core/learning/schedules.h"
#include "core/math/selection.h"

namespace nashlag {

struct AgentSpec {
  const MethodType& type;
  std::array<const MethodSettings*, kLanes> settings;
  const Seeds& seeds;
  std::size_t runs;
  std::vector<SetPtr> sets;
  Selection players;  ///< Their numbers in the game.
  ConstLaneSpan starts;
  std::span<const std::size_t> dimensions;  ///< Of all the game's players. It must outlive the agent.
  /// How many directions to keep, if all costs come back together. Others are drawn again, which needs no
  /// memory.
  std::size_t directions_kept = 0;
  KnownGame* known_game = nullptr;
};

/// The arrays of one agent's turn. Agents that take turns share them, so that they stay in the cache.
struct Workspace {
  LaneVector iteration, direction, radius, gradient, addend;
  PhaseClock clock;
};

inline bool has_note(const MethodType& type) { return type.keeps_note || type.signal == Signal::kGradient; }

/// One method, playing for some players in each lane. A simulation has one or more, and a `Player` is one. In
/// its turn k it gets `sample_direction`, `play`, `estimate` and `update`, in that order. Its turns are the
/// iterations, unless it has a clock of its own.
class Agent {
 public:
  /// What the players apply in one iteration.
  struct Step {
    LaneSpan gradient;
    ConstLaneSpan moving;  ///< By player: the origin of what it applies first, or 0.
  };

  Agent(const AgentSpec& spec, Schedules& schedules, Workspace& workspace);
  /// The learner refers to its members.
  Agent(const Agent&) = delete;
  Agent& operator=(const Agent&) = delete;

  const MethodType& type() const { return type_; }
  const Space& space() const { return space_; }
  const Selection& players() const { return players_; }
  Learner& learner() const { return *learner_; }
  ConstLaneSpan position() const { return learner_->position(); }

  const Round& round(std::uint64_t k) { return schedules_.at(k); }
  /// u_k. Like a `Step`, it is valid until the workspace is used again.
  ConstLaneSpan sample_direction(std::uint64_t k);
  /// Throws `RuleBroken`.
  void play(std::uint64_t k, const Query& query) { contract_.play(*learner_, schedules_.at(k), query); }
  /// The sum of the estimates from all that the source delivers.
  Step estimate(FeedbackSource& source);
  void update(std::uint64_t k, const Step& step) {
    learner_->update(schedules_.at(k), step.gradient, step.moving);
  }

 private:
  LaneSpan by_player(LaneVector& array) const { return {array.data(), space_.players().size()}; }
  LaneSpan by_coordinate(LaneVector& array) const { return {array.data(), space_.dimension()}; }
  ConstLaneSpan recall_direction(ConstLaneSpan origins);
  void estimate_from(const Delivery& delivery, LaneSpan gradient);

  const MethodType& type_;
  Schedules& schedules_;
  Workspace& workspace_;
  Space space_;
  Selection players_;
  RandomDirections random_;
  DirectionCache directions_;
  std::vector<double> start_;
  ContractCheck contract_;
  std::unique_ptr<Learner> learner_;
};

}  // namespace nashlag
