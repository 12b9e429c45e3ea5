#pragma once

#include <string>
#include <vector>

#include "experiments/summary/statistics.h"

namespace nashlag {

enum class Verdict { kHolds, kFails, kInconclusive };

struct Rule {
  enum Kind { kBelow, kAtMost, kAbove, kContains } kind;
  double threshold;

  /// It holds if the whole interval obeys it, and fails if no part does.
  Verdict judge(const Estimate& estimate) const;
  std::string describe() const;
  /// One estimate for "all of these obey": it holds only if each does, and fails if one does.
  Estimate worst_of(const std::vector<Estimate>& estimates) const;
};

struct Claim {
  std::string statement;
  std::string measure;
  Rule rule;
  std::vector<Estimate> estimates;

  Estimate worst() const { return rule.worst_of(estimates); }
};

/// For a value that is counted or solved, not sampled.
inline Estimate exactly(double value) { return {value, value, value}; }

}  // namespace nashlag
