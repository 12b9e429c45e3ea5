// A study's claims, bound to its cells.
#pragma once

#include "experiments/plan/measure.h"
#include "experiments/plan/selector.h"

namespace nashlag {

/// What to compute for each of some cells, or pairs of cells.
struct Quantity {
  /// How the seeds become one number.
  enum Pooling { kMedian, kMax, kWidth, kRelativeWidth, kMean };

  std::vector<Case> cases;
  Pooling pooling = kMedian;
  bool best_only = false;  ///< Of each method in each setting.
  bool inverted = false;   ///< The partner is divided by the cell.
  bool subtracts = false;  ///< The partner is subtracted from the cell.

  bool is_width() const { return pooling == kWidth || pooling == kRelativeWidth; }
  const char* partner_key() const { return subtracts ? "minus" : inverted ? "under" : "over"; }
};

struct Rule {
  enum Kind { kBelow, kAtMost, kAbove, kAtLeast, kContains } kind;
  double threshold;

  std::string describe() const;
};

/// A mean over trials.
struct Trials {
  double mean;
  double deviation;
  double count;
};

struct Claim {
  std::string says;
  std::string how;  ///< What is measured, in words.
  Rule rule;
  std::vector<Measure> measures;
  Quantity quantity;
  bool averaged = false;  ///< Whether the geometric mean of the cases decides, rather than the worst.
  std::optional<Trials> published = {};  ///< If given, the mean over all its runs should equal this.
  std::vector<double> equilibrium =
      {};  ///< If given, it is about the games' distance from this, not about runs.
};

/// Whether an infinite value means that a target was never reached. Otherwise it is a ratio or a difference.
bool counts_to_target(const Quantity& quantity, const Measure& measure);

/// The keys that the next two read.
std::vector<std::string> quantity_keys(std::vector<std::string> more);
Quantity read_quantity(const Input& object, const Columns& columns);
/// Refuses a ratio of a measure that can be negative.
void check_comparison(const Input& object, const Quantity& quantity, const Measure& measure);
std::optional<Rule> read_rule(const Input& object);

/// One entry of "claims". With "each", it makes several.
std::vector<Claim> read_claim(const Input& input, const Columns& columns);

}  // namespace nashlag
