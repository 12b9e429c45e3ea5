#pragma once

#include <cstdint>
#include <vector>

#include "core/archive/archive.h"
#include "core/drift/stage_game.h"

namespace nashlag {

/// The play so far, for the regret: all of it up to `kCapacity` iterations, and after that one iteration from
/// each of at most as many strata. Strata widen as the square root of k, since early play varies most. They are
/// the same for every seed.
class PlaySample {
 public:
  static constexpr std::uint32_t kCapacity = 4096;

  struct Stratum {
    std::uint32_t first;  ///< Its first iteration.
    std::uint32_t count;  ///< Its iterations.
    std::uint32_t row;    ///< Of the iteration that stands for it.
    std::uint32_t k;      ///< That iteration.
  };

  /// No stratum reaches past one of the `recorded` iterations before that is over.
  PlaySample(const Space& space, std::span<const std::uint32_t> recorded);

  /// The iteration that it wants next.
  std::uint32_t next() const { return next_; }
  void add(const StageGame& stage, ConstLaneSpan played, std::size_t runs);

  /// Each `halving` merges them in pairs, more or less.
  std::vector<Stratum> strata(unsigned halvings = 0) const;
  ConstLaneSpan played(const Stratum& stratum) const {
    return ConstLaneSpan(rows_[stratum.row]).first(space_.dimension());
  }
  ConstLaneSpan costs(const Stratum& stratum) const {
    return ConstLaneSpan(rows_[stratum.row]).subspan(space_.dimension(), space_.players().size());
  }
  std::vector<double> drifting(const Stratum& stratum) const {
    return lane_of(ConstLaneSpan(rows_[stratum.row]).subspan(space_.dimension() + space_.players().size()), 0);
  }

  void transfer(Archive& archive);

 private:
  void choose_next();

  const Space& space_;
  std::span<const std::uint32_t> recorded_;
  std::vector<Stratum> strata_;
  std::vector<LaneVector> rows_;  ///< One for each stratum, in order.
  unsigned level_ = 0;            ///< How often the strata have been merged.
  std::uint32_t covered_ = 0;     ///< The iterations that they hold.
  std::uint32_t next_ = 0;
  std::uint32_t next_count_ = 0;  ///< The iterations that the next one stands for.
};

}  // namespace nashlag
