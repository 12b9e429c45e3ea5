#pragma once

#include "core/drift/equilibrium_path.h"

namespace nashlag {

/// The game as it stands at one iteration. Each part is made when it is first asked for. For one thread.
class StageGame {
 public:
  /// `values` are those of the drifting numbers.
  StageGame(const EquilibriumPath& path, std::uint32_t k, std::vector<double> values)
      : path_(path), k_(k), values_(std::move(values)) {}

  const EquilibriumPath& path() const { return path_; }
  std::uint32_t k() const { return k_; }
  const std::vector<double>& values() const { return values_; }
  const Space& space() const { return path_.first_problem().game.space(); }
  const Game& game() const;
  /// Null without shared limits.
  const Coupling* coupling() const;
  std::size_t limits() const { return path_.limits(); }
  EquilibriumProblem problem() const { return {game(), coupling(), path_.first_problem().fixed}; }
  const Solution& solution() const;
  /// Under limits, the game with a first player who sets their prices.
  const Game& priced() const;
  /// The game with the limits charged at those prices. It lasts until others are asked for.
  const Game& charged(const std::vector<double>& prices) const;

 private:
  const EquilibriumPath& path_;
  std::uint32_t k_;
  std::vector<double> values_;
  mutable std::shared_ptr<const Solution> solution_;
  mutable std::shared_ptr<const Game> game_, priced_, charged_;
  mutable std::vector<double> charged_prices_;
  mutable std::optional<Coupling> coupling_;
};

}  // namespace nashlag
