#include "experiments/summary/actions.h"

#include <fmt/format.h>

#include <cmath>

#include "experiments/common/wording.h"
#include "experiments/summary/csv.h"

namespace nashlag {
namespace {

/// From 0 if `b` is empty.
double distance_over(const Slice& part, std::span<const double> a, std::span<const double> b = {}) {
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
    : learned_(results.runs[run]->learned),
      game_(results.plan.games.at(results.plan.cell_of(run).levels[kGame])) {
  for (const std::size_t dimension : game_.dimensions) {
    const std::size_t first = players_.empty() ? 0 : players_.back().last;
    players_.push_back({players_.size(), first, first + dimension});
  }
  const auto consider = [&](std::span<const double> point, std::span<const double> costs) {
    const Slice all = {0, 0, point.size()};
    if (!nearest_.empty() &&
        !(distance_over(all, learned_->action, point) < distance_over(all, learned_->action, nearest_)))
      return;
    nearest_ = point;
    nearest_costs_ = costs;
  };
  if (!learned_->reference.empty()) {
    if (!std::isnan(learned_->reference[0])) consider(learned_->reference, learned_->reference_costs);
    return;
  }
  for (std::size_t e = 0; e < game_.equilibria.size(); ++e)
    consider(game_.equilibria[e], game_.equilibrium_costs[e]);
  if (!learned_->equilibrium.empty()) consider(learned_->equilibrium, learned_->equilibrium_costs);
}

bool Ending::has_equilibrium_of(const Ending& other) const {
  const Slice all = {0, 0, nearest_.size()};
  return nearest_.size() == other.nearest_.size() &&
         distance_over(all, nearest_, other.nearest_) <= 1e-6 * distance_over(all, nearest_);
}

double Ending::equilibrium(std::size_t coordinate) const {
  return nearest_.empty() ? kNone : nearest_[coordinate];
}

double Ending::equilibrium_cost(const Slice& player) const {
  return nearest_.empty() ? kNone : nearest_costs_[player.index];
}

std::vector<double> Ending::equilibrium_link_flows() const {
  return nearest_.empty() ? std::vector(game_.roads.links(), kNone) : game_.roads.link_flows(nearest_);
}

double Ending::distance(const Slice& player) const {
  if (nearest_.empty() || game_.is_network()) return kNone;
  const std::span<const double> point = nearest_;
  const double norm = distance_over(player, point);
  // The solver may leave an action of 0 at 1e-17.
  const bool is_zero =
      norm <= 1e-9 * game_.inner_radius && norm <= 1e-9 * distance_over({0, 0, point.size()}, point);
  return distance_over(player, learned_->action, point) / (is_zero ? 1 : norm);
}

std::vector<PlayerLoss> player_losses(const Plan& plan) {
  std::vector<PlayerLoss> losses;
  if (has_loss(plan.measures, MeasureType::kGap))
    losses.push_back({"base_nash_gap", "gap", &Learned::gaps, false});
  if (has_loss(plan.measures, MeasureType::kRegret))
    losses.push_back({"regret", "regret", &Learned::regrets, true});
  return losses;
}

void write_actions(const Results& results, std::size_t run, std::string& out) {
  if (!has_actions(results, run) || !results.plan.owns(run)) return;
  const Ending ending(results, run);
  const bool has_names = results.plan.has_names();
  for (const Slice& i : ending.players()) {
    for (std::size_t j = i.first; j < i.last; ++j) {
      CsvRow row(out);
      start_row(row, results.plan, run, i).count(j - i.first);
      row.number(ending.learned().action[j]).number(ending.learned().average[j]).number(ending.equilibrium(j));
      if (has_names) row.text(ending.game().names.player(i.index)).text(ending.game().names.strategy(j));
    }
  }
}

std::string actions_header(const Plan& plan) {
  return std::string("cell,seed,player,coordinate,action,average,equilibrium") +
         (plan.has_names() ? ",player_name,strategy" : "");
}

std::string players_header(const Plan& plan) {
  std::string header = "cell,seed,player,cost,equilibrium_cost,distance";
  for (const PlayerLoss& loss : player_losses(plan)) header.append(",").append(loss.name);
  return header + (plan.has_names() ? ",player_name" : "");
}

void write_players(const Results& results, std::size_t run, std::string& out) {
  if (!has_actions(results, run) || !results.plan.owns(run)) return;
  const Ending ending(results, run);
  const std::vector<PlayerLoss> losses = player_losses(results.plan);
  const bool has_names = results.plan.has_names();
  for (const Slice& i : ending.players()) {
    CsvRow row(out);
    start_row(row, results.plan, run, i).number(ending.learned().costs[i.index]);
    row.number(ending.equilibrium_cost(i)).number(ending.distance(i));
    for (const PlayerLoss& loss : losses) row.number(loss.of(ending.learned(), i.index));
    if (has_names) row.text(ending.game().names.player(i.index));
  }
}

void write_links(const Results& results, std::size_t run, std::string& out) {
  if (!has_actions(results, run) || !results.plan.owns(run)) return;
  const Ending ending(results, run);
  const Roads& roads = ending.game().roads;
  const std::vector<double> last = roads.link_flows<double>(ending.learned().action);
  const std::vector<double> average = roads.link_flows<double>(ending.learned().average);
  const std::vector<double> equilibrium = ending.equilibrium_link_flows();
  for (std::size_t l = 0; l < roads.links(); ++l) {
    CsvRow row(out);
    row.count(results.plan.cell_of(run).number).count(results.plan.seed_of(run)).count(l);
    row.number(roads.from[l]).number(roads.to[l]).number(last[l]).number(average[l]).number(equilibrium[l]);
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
