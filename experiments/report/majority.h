#pragma once

#include <fmt/format.h>

#include <map>

#include "experiments/summary/actions.h"
#include "experiments/summary/statistics.h"

namespace nashlag {

/// The runs of a cell that ended nearest to the equilibrium that most did. A median across several would lie at
/// none.
class Majority {
 public:
  Majority(const Results& results, std::size_t cell) {
    std::map<std::size_t, std::vector<Ending>> by_equilibrium;
    for (std::size_t seed = 0; seed < results.plan.action_seeds; ++seed) {
      const std::size_t run = cell * results.plan.seeds.size() + seed;
      if (!has_actions(results, run)) continue;
      Ending ending(results, run);
      by_equilibrium[ending.nearest()].push_back(std::move(ending));
      ++runs_;
    }
    for (auto& [number, endings] : by_equilibrium) {
      if (endings.size() > endings_.size()) endings_ = std::move(endings);
    }
  }

  bool empty() const { return endings_.empty(); }
  const Ending& first() const { return endings_.front(); }
  /// As in "9/16"; empty if it is all of them.
  std::string share() const {
    return endings_.size() == runs_ ? "" : fmt::format("{}/{}", endings_.size(), runs_);
  }

  /// The median, in its 10-90% band.
  template <class ValueOf>
  Estimate band(const ValueOf& value_of) const {
    std::vector<double> values;
    for (const Ending& ending : endings_) values.push_back(value_of(ending));
    const Spread spread = spread_of(values);
    return {spread.median, spread.q10, spread.q90};
  }

 private:
  std::vector<Ending> endings_;
  std::size_t runs_ = 0;
};

}  // namespace nashlag
