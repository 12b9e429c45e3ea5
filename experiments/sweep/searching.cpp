#include "experiments/sweep/searching.h"

#include <algorithm>

#include "experiments/common/threads.h"
#include "experiments/read/cells.h"
#include "experiments/search/rounds.h"
#include "experiments/summary/advice.h"

namespace nashlag {
namespace {

/// For each, the number of those that are lower.
template <class Key>
std::vector<std::size_t> ranks_of(const std::vector<Key>& keys) {
  std::vector<Key> sorted = keys;
  std::ranges::sort(sorted);
  std::vector<std::size_t> ranks;
  ranks.reserve(keys.size());
  for (const Key& key : keys) ranks.push_back(std::ranges::lower_bound(sorted, key) - sorted.begin());
  return ranks;
}

void advance_search(Search& search, const CellList& cells, const Results& results, const Measure& measure) {
  const Plan& plan = results.plan;
  if (count_valid(plan, cells) == 0) return;
  std::vector<std::pair<Standing, bool>> by_median;
  std::vector<std::tuple<std::size_t, double, Standing>> by_mean;
  for (const std::size_t c : cells) {
    const Standing standing =
        by_median.emplace_back(standing_of(measure, results, c), !plan.cells[c].valid()).first;
    std::vector<double> values = values_of(measure, results, c);
    by_mean.emplace_back(std::get<0>(standing), std::fmin(spread_of(values).mean, HUGE_VAL), standing);
  }
  const Outcomes outcomes{static_cast<std::size_t>(std::ranges::min_element(by_median) - by_median.begin()),
                          ranks_of(by_mean),
                          std::ranges::any_of(cells, [&](std::size_t c) { return comes_nearer(results, c); })};
  add_next_round(search, outcomes, {plan.budget, plan.seeds.size()});
}

}  // namespace

bool advance_searches(Study& study, RunResults& runs, std::size_t threads) {
  Plan& plan = study.plan;
  Results results{plan, std::move(runs)};
  std::vector<CellList> cells(plan.searches.size());
  for (std::size_t c = 0; c < plan.cells.size(); ++c)
    cells[plan.search_of(plan.level(plan.cells[c], kMethod)) - plan.searches.data()].push_back(c);
  for_each_index(cells.size(), threads, [&](std::size_t s) {
    advance_search(plan.searches[s], cells[s], results, study.question.choose_by);
  });
  runs = std::move(results.runs);
  plan.searching =
      !std::ranges::equal(plan.searches, results.plan.searches, {}, &Search::points, &Search::points);
  if (plan.searching) expand_searches(study);
  return plan.searching;
}

}  // namespace nashlag
