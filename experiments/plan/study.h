#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/simulation/batch.h"
#include "core/solver/equilibrium.h"
#include "core/solver/theory.h"
#include "experiments/plan/question.h"

namespace nashlag {

/// How well a game fits the two classes that theorems assume.
struct GameTheory {
  TheoryFit pseudo_monotone;
  TheoryFit monotone;
};

// Each `digest` covers all of its part that a result depends on, and no label.

struct GameChoice {
  std::shared_ptr<const Game> game;  ///< At iteration 1.
  std::vector<double> start;         ///< Empty for a random one.
  Digest digest;
  std::string source;  ///< Where it stands, for errors.
  Solution solution = {};
  GameTheory theory = {};
  /// Of a formula game: its "constants" and "define", which the study's own measures may use.
  Value names = Value::object();
  /// The plan's and then its skipped ones, on this game. Empty if it adds none.
  std::vector<MeasureType> measures = {};
  std::shared_ptr<const DriftingGame> drift = {};
  std::shared_ptr<const Coupling> coupling = {};
  /// By fixed players, for the equilibria that take time to find and are the same for all seeds.
  std::map<FixedPlayers, std::shared_ptr<const EquilibriumPath>> paths = {};

  /// What formulas may use of the game: an object with `names`, and the numbers in it that drift.
  std::pair<const Value&, std::vector<const Value*>> formula_names() const;
  /// None if they depend on the seed.
  std::optional<FixedPlayers> fixed_players(const MethodMix& mix) const;
};

struct MethodChoice {
  MethodMix mix;
  Digest digest;
};

struct DelayChoice {
  Delay delay;
  Digest digest;
};

/// Turns the points of one search into cells.
struct CellMaker {
  std::array<std::size_t, kFactorCount> levels;  ///< But for the method's.
  std::function<std::pair<Level, MethodChoice>(const SearchPoint&)> method_at;
};

/// A plan, and the objects that run it: one for each level of each factor.
struct Study {
  Plan plan;
  std::string file;
  std::vector<GameChoice> games;
  std::vector<MethodChoice> methods;
  std::vector<DelayChoice> delays;
  std::vector<Observation> observations;
  Question question;
  std::vector<CellMaker> makers = {};  ///< For each of the plan's searches.

  /// With the same objects.
  Study with_plan(Plan other) const {
    return {std::move(other), file, games, methods, delays, observations, {}};
  }

  /// Whether its runs can share a batch only with runs of the same seed.
  bool needs_one_seed(const Cell& cell) const;
  /// The runs must be fit to share a batch.
  Batch batch_of(std::span<const std::size_t> runs) const;
};

/// Throws `InputError`, with the reasons, if no cell can run.
void require_valid_cell(const Study& study);

}  // namespace nashlag
