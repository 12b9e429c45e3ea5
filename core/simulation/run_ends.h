// A run may end at an equilibrium that the solver has not listed. Its distances are then measured again, with
// that one added to the list.
#pragma once

#include "core/simulation/batch.h"
#include "core/simulation/measure_record.h"

namespace nashlag {

class RunEnds {
 public:
  explicit RunEnds(const Batch& batch) : batch_(batch) {}

  /// Whether its game stands still, with no limits or fixed players. Other runs look at each iteration instead.
  static bool is_plain(const Batch& batch);
  static bool follows(const Batch& batch);

  /// Keeps the actions of an iteration at which a measure has used the equilibria.
  void keep(const Play& play);

  /// It has an entry for each run. `shares` is the measure `final_gap_share`.
  FoundByRun search(const Play& end, const Lanes& shares) const;

  /// The record as it would be if those `found` had been listed.
  MeasureRecord retaken(const MeasureType& type, bool keeps_actions, const Play& end,
                        const FoundByRun& found) const;

  void transfer(Archive& archive) { archive(iterations_, actions_); }

 private:
  const Batch& batch_;
  std::vector<std::uint32_t> iterations_;
  LaneVector actions_;  ///< For each of those: the played, unperturbed and averaged ones.
};

}  // namespace nashlag
