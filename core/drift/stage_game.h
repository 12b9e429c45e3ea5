#pragma once

#include "core/drift/equilibrium_path.h"

namespace nashlag {

/// The game as it stands at one iteration. Each part is made when it is first asked for. For one thread.
class StageGame {
 public:
  /// `values` are those of the drifting numbers. The solution is the path's, unless one is given.
  StageGame(const EquilibriumPath& path, std::uint32_t k, std::vector<double> values,
            std::shared_ptr<const Solution> solution = {})
      : path_(path), k_(k), values_(std::move(values)), solution_(std::move(solution)) {}

  const EquilibriumPath& path() const { return path_; }
  std::uint32_t k() const { return k_; }
  const std::vector<double>& values() const { return values_; }
  const Space& space() const { return path_.first_problem().game.space(); }
  const Game& game() const;
  /// Null without shared limits.
  const Coupling* coupling() const;
  const Solution& solution() const;
  /// The game with the limits charged at the prices of the first equilibrium.
  const Game& charged() const;

 private:
  const EquilibriumPath& path_;
  std::uint32_t k_;
  std::vector<double> values_;
  mutable std::shared_ptr<const Solution> solution_;
  mutable std::shared_ptr<const Game> game_, charged_;
  mutable std::optional<Coupling> coupling_;
};

}  // namespace nashlag
