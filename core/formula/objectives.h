// A formula game's objectives. They evaluate only what a move changes, and can prove bounds.
#pragma once

#include "core/formula/model.h"
#include "core/formula/own_cost.h"
#include "core/game/objective.h"

namespace nashlag::formula {

struct OwnCosts {
  std::vector<std::shared_ptr<const OwnCost>> by_player;
  Program contexts;  ///< Those of all players, end to end.
};

/// None if they are past the limits on size.
std::optional<OwnCosts> own_costs_of(const Model& model, const Space& space);

std::unique_ptr<Deviations> deviations_of(const OwnCosts& costs, const Space& space, const Profiles& profiles);

/// Null if it is past the limits on size.
std::unique_ptr<Objective> social_cost_of(const Model& model, const Space& space);

}  // namespace nashlag::formula
