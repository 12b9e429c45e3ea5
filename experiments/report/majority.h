#pragma once

#include <fmt/format.h>

#include "experiments/summary/actions.h"
#include "experiments/summary/statistics.h"

namespace nashlag {

/// The runs of a cell that ended nearest to the equilibrium that most did. A median across several would lie at
/// none.
class Majority {
 public:
  Majority(const Results& results, std::size_t cell) {
    for (std::size_t seed = 0; seed < results.plan.action_seeds; ++seed) {
      const std::size_t run = cell * results.plan.seeds.size() + seed;
      if (has_actions(results, run)) all_.emplace_back(results, run);
    }
    std::vector<std::vector<Ending>> groups;
    for (const Ending& ending : all_) {
      const auto group = std::ranges::find_if(
          groups, [&](const auto& others) { return others[0].has_equilibrium_of(ending); });
      (group == groups.end() ? groups.emplace_back() : *group).push_back(ending);
    }
    for (std::vector<Ending>& endings : groups) {
      if (endings.size() > endings_.size()) endings_ = std::move(endings);
    }
  }

  bool empty() const { return endings_.empty(); }
  const Ending& first() const { return endings_.front(); }
  /// As in "9/16"; empty if it is all of them.
  std::string share() const {
    return endings_.size() == all_.size() ? "" : fmt::format("{}/{}", endings_.size(), all_.size());
  }

  /// The median, in its 10-90% band.
  template <class ValueOf>
  Estimate band(const ValueOf& value_of) const {
    return band_over(endings_, value_of);
  }
  /// A loss needs no equilibrium to compare with, so all runs count.
  Estimate band(const PlayerLoss& loss, const Slice& player) const {
    return band_over(all_, [&](const Ending& ending) { return loss.of(ending.learned(), player.index); });
  }

 private:
  template <class ValueOf>
  static Estimate band_over(const std::vector<Ending>& endings, const ValueOf& value_of) {
    std::vector<double> values(endings.size());
    std::ranges::transform(endings, values.begin(), value_of);
    const Spread spread = spread_of(values);
    return {spread.median, spread.q10, spread.q90};
  }

  std::vector<Ending> all_, endings_;
};

}  // namespace nashlag
