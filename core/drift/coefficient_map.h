#pragma once

#include <optional>

#include "core/games/adjustable_game.h"

namespace nashlag {

/// Which coefficients of a game are multiples of which drifting numbers. It is found by making the game twice,
/// so no game needs code for each of its keys.
class CoefficientMap {
 public:
  using Make = std::function<std::shared_ptr<const Game>(std::span<const double>)>;

  /// `values` are valid ones, of which none is 0. None if the game is not adjustable, or refuses a small
  /// change. The caller must check that the coefficients are such multiples.
  static std::optional<CoefficientMap> find(const Make& make, std::vector<double> values);

  /// A game of its own, for one thread.
  class Adjusted {
   public:
    explicit Adjusted(const CoefficientMap& map);

    const AdjustableGame& game() const { return *game_; }
    void move_to(ConstLaneSpan values, std::size_t lane);

   private:
    const CoefficientMap& map_;
    std::unique_ptr<AdjustableGame> game_;
    std::vector<double*> targets_;  ///< By link.
  };

 private:
  struct Link {
    std::size_t coefficient;
    std::size_t number;
    double factor;
  };

  std::shared_ptr<const AdjustableGame> game_;
  std::vector<Link> links_;
};

}  // namespace nashlag
