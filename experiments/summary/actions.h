// What the players of a run learned, beside the equilibrium.
#pragma once

#include <string>

#include "experiments/plan/results.h"

namespace nashlag {

/// A run that kept its actions, and the equilibrium nearest to where it ended.
class Ending {
 public:
  Ending(const Results& results, std::size_t run);

  const Learned& learned() const { return *learned_; }
  const GameNotes& game() const { return game_; }
  const std::vector<Slice>& players() const { return players_; }
  /// Up to the solver's error.
  bool has_equilibrium_of(const Ending& other) const;

  // NaN for a game without an equilibrium.
  double equilibrium(std::size_t coordinate) const;
  double equilibrium_cost(const Slice& player) const;
  std::vector<double> equilibrium_link_flows() const;
  /// Over the norm of the player's own part of the equilibrium, unless that is 0. NaN in a network too, where
  /// that part is not unique.
  double distance(const Slice& player) const;

 private:
  std::shared_ptr<const Learned> learned_;
  const GameNotes& game_;
  std::vector<Slice> players_;
  // Empty if there is no equilibrium.
  std::span<const double> nearest_, nearest_costs_;
};

inline bool has_actions(const Results& results, std::size_t run) {
  return results.runs.notes()[run].has_actions;
}

/// A measure that each player has a value of.
struct PlayerLoss {
  const char* name;  ///< Its column.
  const char* word;  ///< For a reader.
  std::vector<double> Learned::*values;
  bool is_signed;

  double of(const Learned& learned, std::size_t player) const {
    return (learned.*values).empty() ? kNone : (learned.*values)[player];
  }
};

/// Those that the plan measures.
std::vector<PlayerLoss> player_losses(const Plan& plan);

inline constexpr const char* kLinksHeader = "cell,seed,link,from,to,flow,average,equilibrium";
std::string actions_header(const Plan& plan);
std::string players_header(const Plan& plan);
// Each appends the rows of one run, if it has any.
void write_actions(const Results& results, std::size_t run, std::string& out);
void write_players(const Results& results, std::size_t run, std::string& out);
void write_links(const Results& results, std::size_t run, std::string& out);

/// Why some runs have no actions, and how to get them. Empty if all have.
std::string missing_actions(const Plan& plan);

}  // namespace nashlag
