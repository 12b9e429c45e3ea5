// What a game of ours can offer or prove beyond its costs. A user's `Game` has the defaults.
#pragma once

#include <memory>
#include <string>

#include "core/game/drifting_costs.h"
#include "core/game/equilibrium.h"
#include "core/game/labels.h"
#include "core/game/objective.h"
#include "core/game/players.h"
#include "core/math/player_groups.h"
#include "core/math/threads.h"
#include "nashlag/game.h"

namespace nashlag {

/// What is known of a game from its formula, so that no search need look for it.
struct Proven {
  bool convex_costs = false;  ///< Each is pseudo-convex in its own action, so stationary points are equilibria.
  bool one_equilibrium = false;
  bool theory_settled = false;   ///< `meets_theory` is right either way.
  bool on_trust = false;         ///< The user has vouched for the rest, and nothing proves it.
  bool only_stationary = false;  ///< A point at which best responses merely rest does not count.
};

/// What a game's own solver has found. Of each equilibrium it gives only the point and the gain.
struct OwnSolution {
  Solution solution;
  double search_steps = 0;  ///< For how many steps the general search should look for more.
};

/// The costs of one run, from and into the layout of `PlayerGroups`. It is made for one simulation, and for the
/// threads among which it may divide its work into that many parts.
using GroupedCosts = std::function<void(ConstLaneSpan x, LaneSpan by_group)>;
using GroupedCostsMaker = std::function<GroupedCosts(Threads&, std::size_t parts)>;

/// A joint action, at which players might gain by strategies that the game does not list.
struct Standpoint {
  std::span<const double> x;
  std::vector<double> charges;         ///< By coordinate: what a unit pays for the shared limits. May be empty.
  std::span<const std::size_t> fixed;  ///< The players who seek no gain.
  double tolerance;                    ///< The share of all costs that is not worth gaining.
  bool is_social = false;              ///< Whether what counts is the social cost, and not each player's own.
};

/// A point with a larger share to gain is not called an equilibrium.
inline constexpr double kLargestListedGap = 1e-6;

class BulkGame;

class Capabilities {
 public:
  virtual ~Capabilities() = default;

  virtual Proven proven() const { return {}; }
  /// Whether its costs, gradient and potential are separate code of a user's, which may disagree.
  virtual bool needs_audit() const { return true; }
  /// Empty, or what its author should hear of.
  virtual std::string warning() const { return {}; }
  /// Null, unless one player's move is cheaper to work out than the whole game.
  virtual std::unique_ptr<Deviations> deviations(const Profiles& /*profiles*/) const { return nullptr; }
  /// Null, unless it knows more of the sum of all costs than its values.
  virtual std::unique_ptr<Objective> social_cost() const { return nullptr; }
  /// Null, or a game with further players, whose stationary points include this one's that lie on kinks.
  virtual std::unique_ptr<Game> without_kinks() const { return nullptr; }
  /// Null, unless it can make the game of other keys, with its own sets, more quickly than its type can.
  virtual std::unique_ptr<Game> remade(const Input& /*keys*/) const { return nullptr; }
  /// Empty, unless it can evaluate its costs with those numbers of its keys as unknowns.
  virtual DriftingCostsMaker drifting_costs(const Input& /*keys*/, DriftingNumbers /*numbers*/) const {
    return {};
  }
  /// Null, unless it has chosen its own strategies by its costs. Then the game of other keys, with that choice.
  virtual std::unique_ptr<Game> with_same_strategies(const Input& /*keys*/) const { return nullptr; }
  /// Of such a game. Null unless the players would gain; then this game with those strategies after their own.
  virtual std::unique_ptr<Game> with_better_strategies(const Standpoint& /*at*/) const { return nullptr; }
  /// Empty, unless it has a quicker way to the bits of `costs` for one run.
  virtual GroupedCostsMaker grouped_costs() const { return {}; }
  /// Null unless the game is one.
  virtual const BulkGame* bulk() const { return nullptr; }

  /// None, unless it has a solver of its own. `stop_check` is called often, and may throw.
  virtual std::optional<OwnSolution> own_solution(const FixedPlayers& /*fixed*/,
                                                  const std::function<void()>& /*stop_check*/) const {
    return std::nullopt;
  }
  virtual std::optional<SocialOptimum> own_social_optimum(const std::function<void()>& /*stop_check*/) const {
    return std::nullopt;
  }

  virtual GameNames names() const { return {}; }
  /// Null unless the actions are flows on paths. Distance is then measured on the links, and the social cost is
  /// `social_cost`, whatever the players pay.
  virtual const Roads* roads() const { return nullptr; }
  /// Whether the actions are mixed strategies, and a player sees only the cost of the pure ones that are drawn.
  virtual bool is_sampled() const { return false; }
};

}  // namespace nashlag
