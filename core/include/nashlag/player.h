// Public. One learner for a real system: ask what to play, and report each cost whenever it comes.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "nashlag/method.h"
#include "nashlag/sets.h"

namespace nashlag {

struct PlayerOptions {
  SetPtr set;
  /// For example `Catalog().method("rpg")`. It must learn from one cost per action.
  MethodType method;
  /// Empty for `method.defaults()`.
  std::optional<MethodSettings> settings = {};
  /// Seed and index select the directions. Players of one game need different indices, or different seeds.
  std::uint64_t seed = 0;
  std::uint32_t index = 0;
  /// Empty for the centre of the inner ball.
  std::vector<double> start = {};
  /// The coordinates of each player of the game, for a method that asks for its size. Entry `index` is this
  /// one's.
  std::vector<std::size_t> dimensions = {};
};

/// Errors are `std::invalid_argument`, and leave the player as it was. Use a player from one thread at a time.
class Player {
 public:
  struct Action {
    std::uint64_t ticket;  ///< The iteration, from 1.
    std::vector<double> point;
  };

  explicit Player(PlayerOptions options);
  Player(Player&& other) noexcept;
  Player& operator=(Player&& other) noexcept;
  ~Player();

  /// Steps with what has been reported so far, and starts the next iteration. If the method's `play` throws, or
  /// breaks a rule such as by leaving the set, this throws, and that iteration counts as abandoned.
  Action next_action();
  /// In any order, once per ticket.
  void report(std::uint64_t ticket, double cost);
  /// Gives up on a cost, which frees what waits for it.
  void abandon(std::uint64_t ticket);

  /// The unperturbed point, X_k.
  std::vector<double> position() const;

  /// The whole state as text, exact to the bit. A method of your own must be `resumable`.
  std::string save() const;
  /// Continues from `save` of a player with the same options.
  void restore(const std::string& saved);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace nashlag
