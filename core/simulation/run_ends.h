// A run may end at an equilibrium that the solver has not listed. Its distances are then measured again, with
// that one added to the list.
#pragma once

#include "core/simulation/batch.h"
#include "core/simulation/measure_record.h"

namespace nashlag {

class RunEnds {
 public:
  explicit RunEnds(const Batch& batch) : batch_(batch) {}

  /// False if the list is known to be whole, or the game is too large, or it is not played as a plain game.
  static bool follows(const Batch& batch);

  /// Keeps the actions of an iteration at which a measure has used the equilibria.
  void keep(const Play& play);

  /// By run: the equilibrium that it has found, if any. `shares` is the measure `final_gap_share`.
  std::vector<std::optional<Equilibrium>> search(const Play& end, const Lanes& shares) const;

  /// The record as it would be if `found` had been listed.
  MeasureRecord retaken(const MeasureType& type, bool keeps_actions, const Play& end,
                        const Equilibrium& found) const;

  void transfer(Archive& archive) { archive(iterations_, actions_); }

 private:
  const Batch& batch_;
  std::vector<std::uint32_t> iterations_;
  LaneVector actions_;  ///< For each of those: the played, unperturbed and averaged ones.
};

}  // namespace nashlag
