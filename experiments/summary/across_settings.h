// The methods of a ranking over all its settings at once. A seed is the same luck in every setting, so each
// seed gives one number, and the intervals are over those.
#pragma once

#include "experiments/summary/answer.h"
#include "experiments/summary/readings.h"

namespace nashlag {

/// Fewer settings are read at a glance.
constexpr std::size_t kLeastSummedSettings = 5;

class AcrossSettings {
 public:
  AcrossSettings(const Results& results, const Ranking& ranking);

  /// A cell of each method that has a rank, in the order of the study. Empty if there are too many to show.
  const CellList& methods() const { return methods_; }
  /// Whether there are enough settings and methods for these summaries to say something.
  bool is_telling() const;

  /// The chance that a run of one method ends lower than a run of the other, in a setting that is drawn from
  /// those in which both can run. Equal results count half.
  Estimate chance_to_beat(std::size_t method, std::size_t other) const;

  /// The largest finite factor by which a run ends above the best median of its setting. NaN if such a median
  /// is negative, so that factors mean nothing.
  double largest_factor() const;
  /// The performance profile: the share of a method's runs, over all settings, that end within that factor.
  Estimate share_within(std::size_t method, double factor) const;

 private:
  struct Setting {
    double best = HUGE_VAL;
    /// By method: its `scores_of`, which are empty where it cannot run.
    std::vector<Readings> scores;
  };

  /// With the method's scores at their bounds to that side, and the other's to the opposite one. 0 is neither.
  Estimate chance_at(int side, std::size_t method, std::size_t other) const;
  Estimate share_at(int side, std::size_t method, double factor) const;

  CellList methods_;
  std::vector<Setting> settings_;
  std::size_t seeds_;
  std::size_t games_;
};

}  // namespace nashlag
