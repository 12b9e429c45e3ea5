#pragma once

#include "core/learning/known_game.h"
#include "core/simulation/noise.h"
#include "core/simulation/population.h"

namespace nashlag {

/// The game as the agents meet it: they play, and each observes what its method's `Signal` says. The functions
/// that take a cohort may be called from several threads, each with a population of its own.
class Environment final : public KnownGame {
 public:
  explicit Environment(const Batch& batch);

  /// What a player plays until its first turn.
  void start_from(const LaneVector& starts);

  /// Before any agent plays iteration k.
  void begin(std::uint32_t k);
  const Game& now() override;

  /// Where a cohort writes its play. It then calls `submit`, before another of its population asks.
  Query query_of(Cohort& cohort, ConstLaneSpan direction);
  void submit(const Cohort& cohort, const Query& query);
  /// In place of those two, for a cohort that has no turn.
  void hold(const Cohort& cohort);

  /// Asks the game, once all agents have played.
  void evaluate();

  struct Observed {
    ConstLaneSpan cost;    ///< With its charge, offset and noise.
    ConstLaneSpan signal;  ///< What the method will be told of that.
    ConstLaneSpan note;
  };

  /// Once for each of a cohort's turns. It is valid until the next call.
  Observed observed_by(Cohort& cohort);

  ConstLaneSpan played() const { return played_; }
  /// The costs of `played`, as they were observed, or as they would have been by a method that sees gradients.
  LaneVector costs() const;
  /// As in `PlayState`.
  ConstLaneSpan paid() const { return paid_; }

  /// Of the game's drifting numbers, at the iteration that was begun last.
  ConstLaneSpan drifting() const { return drift_ ? drift_->values() : ConstLaneSpan(); }
  // By shared limit.
  ConstLaneSpan prices() const { return operator_ ? operator_->prices() : ConstLaneSpan(); }
  ConstLaneSpan limit_values() const { return limit_values_; }
  /// Only under shared limits.
  PriceOperator& price_operator() { return *operator_; }

  void transfer(Archive& archive);

 private:
  void follow_drift();
  void exact_costs(ConstLaneSpan x, LaneSpan costs) const;
  /// Sets `limit_values_` and `charge_`.
  void charge(ConstLaneSpan x);
  /// A pure strategy for each player, drawn from its mixed one.
  ConstLaneSpan sample_of(ConstLaneSpan x, std::uint32_t query);
  void observe(ConstLaneSpan x, std::uint32_t query, LaneSpan costs);
  void add_to_paid(ConstLaneSpan costs);
  void find_gradients();

  Noise noise_;
  Seeds seeds_;
  Lanes charge_ = 0;  ///< What each player pays for the shared limits.
  std::optional<DriftPath> drift_;
  std::optional<PriceOperator> operator_;
  std::optional<SharedLimits> limits_;
  std::unique_ptr<DriftingCosts> drifting_costs_;
  std::shared_ptr<const Game> stage_, charged_stage_;  ///< For best responses. Null when they are out of date.
  const DriftingGame* drifting_game_;
  const Game& game_;
  std::size_t runs_;
  bool needs_costs_;
  std::uint32_t k_ = 0;
  // By coordinate. The anchor and the gradients are empty unless a method has a use for them.
  LaneVector played_, anchor_, gradients_;
  /// For best responses, a copy of the play, which earlier cohorts replace before later ones have observed it.
  LaneVector evaluated_;
  LaneVector costs_, anchor_costs_;
  LaneVector previous_costs_;  ///< At each player's last turn.
  LaneVector paid_, unobserved_costs_;
  LaneVector limit_values_, charge_gradient_;
  LaneVector sampled_, uniforms_;  ///< By coordinate and by player. Empty unless the game is sampled.
};

}  // namespace nashlag
