#include "experiments/summary/ties.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace nashlag {

Ties::Ties(const Results& results, const Question& question, const Measure& measure,
           const std::vector<CellList>& grids, const CellList& best, const std::vector<Standing>& standings)
    : results_(results), question_(question), standings_(standings), measure_(measure) {
  // A best cell was picked on these seeds, so every pair that could have been picked counts.
  std::size_t pairs = 0;
  std::size_t earlier = 0;
  for (const CellList& grid : grids) {
    const auto count =
        static_cast<std::size_t>(std::ranges::count_if(grid, [&](std::size_t c) { return takes_part(c); }));
    pairs += earlier * count;
    earlier += count;
  }
  tails_ = Tails().shared_by(static_cast<double>(std::max<std::size_t>(pairs, 1)));
  // The ranking falls back on these too.
  for (const std::string_view name : {kDistance, kNaturalResidual}) {
    const auto lacks_it = [&](std::size_t c) {
      return std::isnan(quantile_of(values_of(measure_, results, c), 0));
    };
    if (std::ranges::all_of(best, lacks_it)) measure_ = {std::string(name), Measure::kFinal, std::string(name)};
  }
  for (const std::size_t c : best) {
    if (takes_part(c)) rivals_.emplace_back(c, scores_of(measure_, results, c));
  }
}

bool Ties::takes_part(std::size_t cell) const {
  const Cell& own = results_.plan.cells[cell];
  return own.valid() && question_.ranks(results_.plan.level(own, kMethod));
}

CellList Ties::of(std::size_t cell) const {
  if (!takes_part(cell)) return {};
  const Plan& plan = results_.plan;
  const Readings own = scores_of(measure_, results_, cell);
  CellList tied;
  for (const auto& [rival, scores] : rivals_) {
    if (plan.level(plan.cells[rival], kMethod).entry == plan.level(plan.cells[cell], kMethod).entry) continue;
    const Estimate excess =
        own.values.size() < seeds_needed() ? Estimate() : paired_difference(own, scores, tails_);
    // The lower median can lose on most seeds, and then neither is shown to be better.
    const bool is_ahead = standings_[cell] < standings_[rival] && excess.high < 0;
    const bool is_behind = standings_[rival] < standings_[cell] && excess.low > 0;
    if (!is_ahead && !is_behind) tied.push_back(rival);
  }
  return tied;
}

std::string tied_names(const CellList& cells, const Plan& plan, const VaryingFields& names) {
  constexpr std::size_t kMostNamed = 12;
  std::string text;
  for (const std::size_t c : std::span(cells).first(std::min(cells.size(), kMostNamed)))
    text += (text.empty() ? "" : "; ") + names.method_name(plan.level(plan.cells[c], kMethod));
  return cells.size() > kMostNamed ? fmt::format("{}; and {} more", text, cells.size() - kMostNamed) : text;
}

}  // namespace nashlag
