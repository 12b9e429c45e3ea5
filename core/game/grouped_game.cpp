#include "core/game/grouped_game.h"

#include <stdexcept>

#include "core/game/pseudo_gradient.h"
#include "core/sets/set_group.h"

namespace nashlag {
namespace {

std::vector<SetPtr> grouped_sets(const Space& space) {
  const PlayerGroups groups(space.players().size());
  std::vector<SetPtr> sets;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    std::array<SetPtr, kLanes> members;
    for (std::size_t lane = 0; lane < kLanes; ++lane) members[lane] = space.sets()[groups.player_in(g, lane)];
    sets.push_back(std::make_shared<SetGroup>(std::move(members)));
  }
  return sets;
}

}  // namespace

bool can_be_grouped(const Space& space) {
  return space.players_with_equalities().empty() && std::ranges::all_of(space.players(), [&](const Slice& i) {
           return i.size() == space.players()[0].size();
         });
}

GroupedGame::GroupedGame(const Game& whole, Threads& threads, std::size_t parts)
    : Game(grouped_sets(whole.space())),
      whole_(whole),
      groups_(whole.space().players().size()),
      x_(whole.space().dimension()),
      answers_(zero_lanes(x_.size())) {
  if (const GroupedCostsMaker make = whole.solver_capabilities().grouped_costs())
    own_costs_ = make(threads, parts);
}

double GroupedGame::cost(std::size_t /*group*/, std::span<const double> /*x*/) const {
  throw std::logic_error("a group of players has a cost in each lane");
}

void GroupedGame::costs(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan by_group) const {
  if (own_costs_) return own_costs_(x, by_group);
  const LaneSpan by_player = LaneSpan(answers_).first(groups_.players());
  groups_.ungroup(x, x_);
  whole_.costs(x_, 1, by_player);
  groups_.group(by_player, by_group);
}

bool GroupedGame::gradients(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan out) const {
  groups_.ungroup(x, x_);
  pseudo_gradients(whole_, x_, 1, answers_);
  groups_.group(answers_, out);
  return true;
}

}  // namespace nashlag
