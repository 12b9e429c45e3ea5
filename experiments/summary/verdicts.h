#pragma once

#include "experiments/plan/results.h"
#include "experiments/summary/rule.h"

namespace nashlag {

/// Of the worst case among some, or of their mean if the claim says so.
struct Finding {
  Estimate estimate;
  Verdict verdict;
  Case worst;
  // Why it is inconclusive, where that is known.
  std::size_t seeds_needed = 0;
  std::size_t budget_needed = 0;  ///< A guess, from the margins of the searches.
  bool is_comparable = true;
};

struct Judgement {
  Finding overall;
  std::size_t cases;
  std::vector<Finding> by_game = {};  ///< If the claim speaks of several.
  Trials ours = {};                   ///< Beside a published one.
};

std::size_t count_with(Verdict verdict, const std::vector<Finding>& findings);

Judgement judge(const Claim& claim, const Results& results);

/// Of the game's equilibria, the one with the least largest difference from `point`. Empty if it has none.
std::vector<double> nearest_equilibrium(const GameNotes& game, const std::vector<double>& point);

}  // namespace nashlag
