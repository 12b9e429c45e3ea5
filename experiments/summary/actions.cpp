#include "experiments/summary/actions.h"

#include <fmt/format.h>

#include <cmath>

#include "experiments/common/wording.h"
#include "experiments/summary/csv.h"

namespace nashlag {
namespace {

/// From 0 if `b` is empty.
double distance_over(const Slice& part, const std::vector<double>& a, const std::vector<double>& b = {}) {
  double squares = 0;
  for (std::size_t j = part.first; j < part.last; ++j) {
    const double gap = a[j] - (b.empty() ? 0 : b[j]);
    squares += gap * gap;
  }
  return std::sqrt(squares);
}

CsvRow& start_row(CsvRow& row, const Plan& plan, std::size_t run, const Slice& player) {
  return row.count(plan.cell_of(run).number).count(plan.seed_of(run)).count(player.index);
}

}  // namespace

Ending::Ending(const Results& results, std::size_t run)
    : learned_(*results.runs[run]->learned),
      game_(results.plan.games.at(results.plan.cell_of(run).levels[kGame])) {
  for (const std::size_t dimension : game_.dimensions) {
    const std::size_t first = players_.empty() ? 0 : players_.back().last;
    players_.push_back({players_.size(), first, first + dimension});
  }
  const auto gap = [&](std::size_t e) {
    return distance_over({0, 0, learned_.action.size()}, learned_.action, game_.equilibria[e]);
  };
  for (std::size_t e = 1; e < game_.equilibria.size(); ++e) nearest_ = gap(e) < gap(nearest_) ? e : nearest_;
}

double Ending::equilibrium(std::size_t coordinate) const {
  return game_.equilibria.empty() ? kNone : game_.equilibria[nearest_][coordinate];
}

double Ending::equilibrium_cost(const Slice& player) const {
  return game_.equilibria.empty() ? kNone : game_.equilibrium_costs[nearest_][player.index];
}

double Ending::distance(const Slice& player) const {
  if (game_.equilibria.empty()) return kNone;
  const std::vector<double>& point = game_.equilibria[nearest_];
  const double norm = distance_over(player, point);
  // The solver may leave an action of 0 at 1e-17.
  const bool is_zero =
      norm <= 1e-9 * game_.inner_radius && norm <= 1e-9 * distance_over({0, 0, point.size()}, point);
  return distance_over(player, learned_.action, point) / (is_zero ? 1 : norm);
}

void write_actions(const Results& results, std::size_t run, std::string& out) {
  if (!has_actions(results, run) || !results.plan.owns(run)) return;
  const Ending ending(results, run);
  for (const Slice& i : ending.players()) {
    for (std::size_t j = i.first; j < i.last; ++j) {
      CsvRow row(out);
      start_row(row, results.plan, run, i).count(j - i.first);
      row.number(ending.learned().action[j]).number(ending.learned().average[j]).number(ending.equilibrium(j));
    }
  }
}

void write_players(const Results& results, std::size_t run, std::string& out) {
  if (!has_actions(results, run) || !results.plan.owns(run)) return;
  const Ending ending(results, run);
  for (const Slice& i : ending.players()) {
    CsvRow row(out);
    start_row(row, results.plan, run, i).number(ending.learned().costs[i.index]);
    row.number(ending.equilibrium_cost(i)).number(ending.distance(i));
  }
}

std::string missing_actions(const Plan& plan) {
  if (!plan.action_quota)
    return "These runs were stored in format 1, without their actions or average_distance; `nashlag run` "
           "computes them anew.";
  if (plan.action_seeds == plan.seeds.size()) return {};
  return fmt::format(R"(Actions are kept for {} of each cell's {}{}; "actions": true keeps them all.)",
                     plan.action_seeds == 0 ? "none" : fmt::format("the first {}", plan.action_seeds),
                     counted(plan.seeds.size(), "seed"),
                     plan.study.find("actions") == nullptr ? ", since the study is large" : "");
}

}  // namespace nashlag
