// A game whose costs the user types. core/formula/ turns them into programs over lanes.
#include <fmt/format.h>

#include "core/formula/checks.h"
#include "core/formula/kinks.h"
#include "core/formula/objectives.h"
#include "core/games/batch_game.h"
#include "core/games/game_types.h"
#include "core/sets/set_types.h"

namespace nashlag {
namespace {

/// "sets" and "cost" are each one for all, or a list that says how many players there are.
std::size_t count_players(const Input& input) {
  std::size_t players = input.has("players") ? input["players"].whole(1, formula::kMaxPlayers) : 0;
  for (const char* key : {"sets", "cost"}) {
    const Value& value = input[key].value();
    if (!value.is(Value::Kind::kList)) continue;
    if (value.items.empty() || value.items.size() > formula::kMaxPlayers)
      input[key].reject(fmt::format("must have from 1 to {} entries (the limit)", formula::kMaxPlayers));
    if (players == 0) players = value.items.size();
    if (value.items.size() == players) continue;
    input[key].reject(
        fmt::format("must be one for all, or a list with one for each of the {} players, but has {}", players,
                    value.items.size()));
  }
  return players > 0 ? players : input["players"].whole(1, formula::kMaxPlayers);
}

std::vector<SetPtr> sets_of(const Input& input) {
  const std::size_t players = count_players(input);
  if (input["sets"].value().is(Value::Kind::kList)) return read_sets(input["sets"]);
  const SetPtr set = read_set(input["sets"], "every player");
  if (players * set->dimension() > formula::kMaxOperations / 2)
    input["sets"].reject(
        fmt::format("is past the limit of {} coordinates for all players", formula::kMaxOperations / 2));
  return {players, set};
}

/// The drifting numbers are inputs of its programs, so each lane may have its own.
class DriftingFormulas final : public DriftingCosts {
 public:
  struct Programs {
    formula::Program costs, derivatives;
  };

  explicit DriftingFormulas(std::shared_ptr<const Programs> programs) : programs_(std::move(programs)) {}

  void move_to(ConstLaneSpan values) override { values_ = values; }
  void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) override {
    programs_->costs.run(x, lanes, by_player, values_);
  }
  void pseudo_gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) override {
    programs_->derivatives.run(x, lanes, out, values_);
  }

 private:
  std::shared_ptr<const Programs> programs_;
  ConstLaneSpan values_;
};

class FormulaGame final : public BatchGame {
 public:
  FormulaGame(std::vector<SetPtr> sets, formula::Model model)
      : BatchGame(std::move(sets)),
        model_(std::move(model)),
        costs_(model_.graph, model_.costs, model_.leaves_range),
        derivatives_(model_.graph, model_.derivatives, model_.leaves_range),
        potential_(model_.graph, std::array{model_.potential.value_or(formula::Term{})}, model_.leaves_range) {}

  const formula::Model& model() const { return model_; }

  std::string warning() const override { return model_.warning; }

  std::unique_ptr<Deviations> deviations(const Profiles& profiles) const override {
    std::call_once(divided_, [this] { own_costs_ = formula::own_costs_of(model_, space()); });
    return own_costs_ ? formula::deviations_of(*own_costs_, space(), profiles) : nullptr;
  }

  std::unique_ptr<Objective> social_cost() const override { return formula::social_cost_of(model_, space()); }

  std::unique_ptr<Game> without_kinks() const override {
    try {
      std::optional<formula::Model> mixed = with_mixed_kinks(model_);
      if (!mixed) return nullptr;
      const std::size_t kinks = mixed->derivatives.size() - space().dimension();
      std::vector<SetPtr> sets = space().sets();
      sets.push_back(make_box(Joint(kinks, 0), Joint(kinks, 1)));
      return std::make_unique<FormulaGame>(std::move(sets), std::move(*mixed));
    } catch (const formula::TooLarge&) {
      return nullptr;
    }
  }

  std::unique_ptr<Game> remade(const Input& keys) const override {
    formula::Origins origins;
    formula::Model model = read_model(keys, space(), origins);
    model.leaves_range = model_.leaves_range;
    return std::make_unique<FormulaGame>(space().sets(), std::move(model));
  }

  DriftingCostsMaker drifting_costs(const Input& keys, DriftingNumbers numbers) const override {
    try {
      formula::Origins origins;
      const formula::Model model = read_model(keys, space(), origins, numbers);
      const auto programs = std::make_shared<const DriftingFormulas::Programs>(
          DriftingFormulas::Programs{{model.graph, model.costs, model_.leaves_range},
                                     {model.graph, model.derivatives, model_.leaves_range}});
      return [programs] { return std::make_unique<DriftingFormulas>(programs); };
    } catch (const InputError&) {
      return {};  // One of them stands in a condition or an index.
    }
  }

  void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) const override {
    if (costs_.run(x, lanes, by_player)) return;
    for (std::size_t lane = 0; lane < lanes; ++lane) refuse(lane_of(x, lane), lane_of(by_player, lane));
  }

  bool gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const override {
    derivatives_.run(x, lanes, out);
    return true;
  }

  bool potentials(ConstLaneSpan x, std::size_t lanes, Lanes& out) const override {
    potential_.run(x, lanes, {&out, 1});
    return model_.potential.has_value();
  }

 private:
  /// For a point that the search at the start missed. Play that has diverged is not the formula's fault.
  void refuse(const Joint& x, const Joint& costs) const {
    for (std::size_t i = 0; i < costs.size(); ++i) {
      if (std::isfinite(costs[i])) continue;
      if (!all_finite(x)) return;
      throw std::domain_error(
          fmt::format("the cost of player {} is not finite at {}", i, formula::describe_point(space(), i, x)));
    }
  }

  formula::Model model_;
  formula::Program costs_, derivatives_, potential_;
  mutable std::once_flag divided_;
  mutable std::optional<formula::OwnCosts> own_costs_;
};

std::unique_ptr<Game> read_formula_game(const Input& input) {
  const Space space(sets_of(input));
  formula::Origins origins;
  auto game = std::make_unique<FormulaGame>(space.sets(), read_model(input, space, origins));
  GameOracle oracle(*game);
  const bool leaves_range = require_finite(game->model(), origins, oracle);
  if (game->model().potential) require_exact_potential(game->model(), origins, oracle);
  if (!leaves_range) return game;
  formula::Model watched = game->model();
  watched.leaves_range = true;
  return std::make_unique<FormulaGame>(space.sets(), std::move(watched));
}

}  // namespace

GameType formula_type() {
  return {"formula",
          "costs written as Python expressions in the actions x, the player i and their number N",
          {{"players", "N", "the length of sets or cost"},
           {"constants", "by name: numbers, nested lists or series", "none"},
           {"sets", "one for all, or a list with one per player"},
           {"define", "by name: formulas, each of which may use those before it", "none"},
           {"cost", "a formula for all, or a list with one per player"},
           {"potential", "a formula", "none"}},
          read_formula_game};
}

}  // namespace nashlag
