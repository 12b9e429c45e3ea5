#pragma once

#include "core/games/batch_game.h"

namespace nashlag {

/// A game whose costs can be changed in place, so that drift need not make it anew at each iteration.
class AdjustableGame : public BatchGame {
 public:
  using BatchGame::BatchGame;

  /// The numbers that its costs are made of. After a change, call `refresh`.
  virtual std::vector<std::span<double>> coefficients() = 0;
  /// Works out again what its costs and gradients derive from them.
  virtual void refresh() {}
  /// All of the copy, what is proven too, is true to the coefficients.
  virtual std::unique_ptr<AdjustableGame> copy() const = 0;
};

}  // namespace nashlag
