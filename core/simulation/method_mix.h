#pragma once

#include <algorithm>
#include <vector>

#include "core/feedback/turns.h"
#include "core/game/players.h"
#include "core/sets/strategy_simplex.h"
#include "nashlag/method.h"

namespace nashlag {

/// How some players play.
struct PlayerMethod {
  const MethodType* type;
  MethodSettings settings;
  OwnClock clock = {};
  /// Of `fixed`: a number for each coordinate, or one for all. Empty for its start.
  std::vector<double> action = {};
};

/// The methods of all players.
struct MethodMix {
  std::vector<PlayerMethod> methods;
  /// Player i has the method that entry i modulo the length names. So no method need stand twice above.
  std::vector<std::size_t> pattern = {0};

  std::size_t place_of(std::size_t player) const { return pattern[player % pattern.size()]; }
  const PlayerMethod& of_player(std::size_t player) const { return methods[place_of(player)]; }

  /// The players of a game who have that method. One whose set is a single point needs none.
  std::vector<std::size_t> users_of(std::size_t method, const Space& space) const {
    std::vector<std::size_t> users;
    for (std::size_t i = 0; i < space.players().size(); ++i) {
      if (place_of(i) == method && offers_choice(*space.sets()[i])) users.push_back(i);
    }
    return users;
  }

  /// Those of the players who have one of these conducts, and so are held against the others. If no player is
  /// left who seeks a best response, there are none: the play is then measured as that of learners would be.
  std::vector<std::size_t> bystanders(std::initializer_list<Conduct> conducts, const Space& space) const {
    std::vector<std::size_t> players;
    bool has_learner = false;
    for (std::size_t i = 0; i < space.players().size(); ++i) {
      const Conduct conduct = of_player(i).type->conduct;
      const bool responds = conduct == Conduct::kLearns || conduct == Conduct::kBestResponse;
      has_learner = has_learner || (responds && offers_choice(*space.sets()[i]));
      if (std::ranges::count(conducts, conduct) > 0) players.push_back(i);
    }
    return has_learner ? players : std::vector<std::size_t>();
  }

  bool has(Conduct conduct) const {
    return std::ranges::any_of(methods, [&](const PlayerMethod& own) { return own.type->conduct == conduct; });
  }
  bool has(Signal signal) const {
    return std::ranges::any_of(methods, [&](const PlayerMethod& own) { return own.type->signal == signal; });
  }
};

/// `start`, with the action of each `fixed` player who has one.
inline std::vector<double> with_fixed_actions(const MethodMix& mix, const Space& space,
                                              std::vector<double> start) {
  for (const Slice& i : space.players()) {
    const std::vector<double>& action = mix.of_player(i.index).action;
    for (std::size_t j = 0; j < i.size() && !action.empty(); ++j)
      start[i.first + j] = action[j % action.size()];
  }
  return start;
}

inline FixedPlayers fixed_players_of(const MethodMix& mix, const Space& space,
                                     const std::vector<double>& start) {
  FixedPlayers fixed{mix.bystanders({Conduct::kFixed}, space), with_fixed_actions(mix, space, start)};
  for (const Slice& i : space.players()) {
    if (!std::ranges::binary_search(fixed.players, i.index)) std::fill_n(&fixed.joint[i.first], i.size(), 0);
  }
  return fixed.players.empty() ? FixedPlayers() : fixed;
}

}  // namespace nashlag
