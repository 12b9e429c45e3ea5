// How some numbers of a game change with the iteration.
#pragma once

#include <cstdint>
#include <vector>

#include "core/archive/archive.h"
#include "core/random/streams.h"

namespace nashlag {

/// The law of one key, which is a number or a list.
struct Drift {
  enum Type { kSteps, kLinear, kSine, kWalk };
  // The rows of each type.
  enum LinearRow { kFrom, kTo };
  enum SineRow { kMean, kAmplitude };
  enum WalkRow { kStart, kDeviation, kLower, kUpper };

  Type type;
  std::vector<std::vector<double>> rows;  ///< Each has an entry for each of the key's numbers.
  double period = 0;                      ///< Of a sine, or the length of a step.

  std::size_t size() const { return rows[0].size(); }
  /// Values that it takes, among which each number has its least and its greatest.
  std::vector<std::vector<double>> extremes() const;
  bool is_constant() const { return extremes().size() == 1; }
  /// The iterations after which it repeats itself; infinite if it never does.
  double cycle() const;
};

/// The values of some drifts, end to end, in the runs of a batch.
class DriftPath {
 public:
  DriftPath(std::span<const Drift> drifts, const Seeds& seeds, std::uint32_t iterations);

  ConstLaneSpan values() const { return values_; }
  /// To any iteration, though a walk takes one step however far that is. Returns whether a value may have
  /// changed.
  bool advance_to(std::uint32_t k);

  void transfer(Archive& archive) { archive(k_, LaneSpan(values_)); }

 private:
  /// The sines of consecutive iterations, which are worked out together.
  struct Sines {
    Lanes values;
    std::uint32_t first = 0;
  };

  double sine_at(double period, Sines& sines) const;
  void walk(const Drift& drift, std::size_t first, LaneSpan values);

  Seeds seeds_;
  std::span<const Drift> drifts_;
  double last_;  ///< The last iteration of the run.
  std::uint32_t k_ = 0;
  LaneVector values_, normals_;
  std::vector<Sines> sines_;  ///< By drift.
};

}  // namespace nashlag
