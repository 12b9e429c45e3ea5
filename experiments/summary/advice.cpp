#include "experiments/summary/advice.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/common/wording.h"
#include "experiments/summary/measures.h"

namespace nashlag {
namespace {

/// A cell hardly learns if it keeps more than this share of its first distance.
constexpr double kStalledShare = 0.75;
/// With more than this share, it has moved away.
constexpr double kAwayShare = 1.05;
/// A shorter run is a trial, still in its transient. It is judged only if it stands still.
constexpr std::uint32_t kJudgedIterations = 5000;
/// From a start this near there is little to learn.
constexpr double kNearDistance = 0.01;
/// With a smaller `final_gap_share`, a run has ended at an equilibrium, whatever its distance says.
constexpr double kEquilibriumShare = 1e-6;
/// Among several equilibria, the distance may be from the wrong one, so the gap has more say.
constexpr double kOneOfSeveralShare = 1e-3;
/// With a larger one, it has ended far from any. If there is no distance to ask, the second is enough.
constexpr double kFarShare = 0.5;
constexpr double kFarShareAlone = 0.01;
/// A larger distance is far. So is one above the second, if the last decade has left more than the third of it.
constexpr double kFarDistance = 0.25;
constexpr double kStuckDistance = 0.04;
constexpr double kStuckShare = 0.6;
/// Steps of the last length, one for each iteration, should add up to a few inner radii.
constexpr double kGoodTravel = 5;

/// Rounded down to one digit.
double rough(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)));
  return std::floor(value / unit) * unit;
}

/// The cell's "step" or "radius" at iteration k, before its cap.
double scheduled(const Plan& plan, const Cell& cell, const std::string& name, double k) {
  return plan.number(cell, name + ".scale") /
         std::pow(k + plan.number(cell, name + ".offset"), plan.number(cell, name + ".exponent"));
}

/// The radius.scale that makes the first radius half the smallest inner ball's; 0 if it is near that already.
double better_radius_scale(const Plan& plan, const Cell& cell) {
  const double scale = plan.number(cell, "radius.scale");
  if (scale == 0 || plan.games.empty()) return 0;
  const double first = scheduled(plan, cell, "radius", 1);
  const double factor = plan.games[cell.levels[kGame]].inner_radius / 2 / first;
  return factor >= 10 ? rough(factor * scale) : 0;
}

/// As a share of the inner radius. Where rounding or a corner swallows the steps, the estimates tell it.
double last_move(const Plan& plan, const Cell& cell, const CellSummary& summary) {
  const double seen = summary.of("final_move").median.value;
  if (seen > 0 || plan.games.empty()) return seen;
  const double step = scheduled(plan, cell, "step", plan.recorded.back());
  return step * summary.of("estimate_norm").median.value / plan.games[cell.levels[kGame]].inner_radius;
}

bool named_by_game(const Plan& plan, std::size_t entry, const std::string& schedule) {
  const Value* methods = plan.study.find("methods");
  if (methods == nullptr || entry >= methods->items.size()) return false;
  const Value* written = methods->items[entry].find(schedule);
  return written != nullptr && written->is(Value::Kind::kText);
}

/// The flag that gives the cell's "step" or "radius" this scale. A name has no keys, so it is replaced whole.
std::string scale_flag(const Plan& plan, const Cell& cell, const std::string& schedule,
                       const std::string& scale) {
  const std::size_t entry = plan.level(cell, kMethod).entry;
  const std::string key = fmt::format("methods.{}.{}", entry, schedule);
  if (!named_by_game(plan, entry, schedule)) return " --set " + shell_word(key + ".scale=" + scale);
  const std::string prefix = schedule + ".";
  std::string others;
  for (const Field& field : plan.level(cell, kMethod).fields) {
    if (field.name.starts_with(prefix) && field.name != prefix + "scale")
      others += fmt::format(R"(,"{}":{})", field.name.substr(prefix.size()), field.text);
  }
  return " --set " + shell_word(fmt::format(R"({}={{"scale":{}{}}})", key, scale, others));
}

/// For play that moves away, which more iterations would only take further.
std::string why_it_moves_away(const Plan& plan, const Cell& cell) {
  if (!plan.citations.contains(plan.field(cell, "method.type")))
    return "Its steps may be too long for the noise in its estimates, or the game may not be monotone. ";
  return "Check the sign of its estimate, which must point to higher costs since the players step against it. "
         "Otherwise its steps may be too long. ";
}

std::string what_to_try(const Plan& plan, const Cell& cell, const CellSummary& summary, bool moves_away) {
  if (summary.of("idle_share").median.value > 0.9) {
    return "Little feedback arrives in time: raise iterations, or lower the delay or the loss";
  }
  if (plan.drifts(cell)) {
    return std::string(
               "The game drifts, so this may be a lag that more iterations do not cure: judge by "
               "distance_tail") +
           (plan.number(cell, "step.exponent") > 0
                ? ", and try a step that does not shrink, with the exponent 0"
                : "");
  }
  const Search* const search = plan.search_of(plan.level(cell, kMethod));
  const std::string cause = moves_away ? why_it_moves_away(plan, cell) : "";
  if (!has_step(plan, cell) || (search != nullptr && !search->axes.empty()))
    return cause + (moves_away ? "Try another method" : "Try more iterations, or another method");
  const double factor = kGoodTravel / (last_move(plan, cell, summary) * plan.recorded.back());
  const double step = rough(plan.number(cell, "step.scale") * (factor > 1e-100 && factor < 1e100 ? factor : 1));
  const double radius = better_radius_scale(plan, cell);
  const std::string steps = fmt::format("[{:g},{:g},{:g},{:g}]", step / 100, step / 10, step, step * 10);
  return (moves_away ? cause + "Try" : "Its schedules may not suit the game's units: try more iterations,") +
         " the method robust, \"tune\" with a budget, or first" + scale_flag(plan, cell, "step", steps) +
         (radius > 0 ? scale_flag(plan, cell, "radius", fmt::format("{:g}", radius)) : "");
}

double median_at(const Results& results, std::size_t cell, std::string_view series, std::size_t point) {
  return quantile_of(per_seed(results, cell, [=](const RunResult& run) { return run.curve(series)[point]; }),
                     0.5);
}

bool has_learners(const CellSummary& summary) { return !std::isnan(summary.of("idle_share").median.value); }

/// NaN for a short run, and for one that an older release stored.
double gap_share(const Results& results, std::size_t cell) {
  return quantile_of(final_values(results, cell, kFinalGapShare), 0.5);
}

/// The medians at the first and the last iteration. The residual stands in where there is no distance.
struct Approach {
  bool has_distance;
  double first;
  double last;

  bool moves_away() const { return first > 0 && last > kAwayShare * first; }
};

Approach approach_of(const Results& results, std::size_t cell) {
  const bool has_distance = !std::isnan(median_at(results, cell, kBaseDistance, 0));
  const std::string_view series = has_distance ? kBaseDistance : kNaturalResidual;
  return {has_distance, median_at(results, cell, series, 0),
          median_at(results, cell, series, results.plan.recorded.size() - 1)};
}

/// Empty if the distance falls, or if the runs are too short to tell.
std::string stall_of(const Results& results, std::size_t cell) {
  const Approach approach = approach_of(results, cell);
  const auto [has_distance, first, last] = approach;
  if (!(first > (has_distance ? kNearDistance : 0) && last > kStalledShare * first)) return {};
  const std::uint32_t iterations = results.plan.recorded.back();
  if (iterations < kJudgedIterations && (iterations < 500 || std::abs(last / first - 1) > 0.02)) return {};
  return fmt::format("it {}: its {} goes from {:.2g} to {:.2g} in {} iterations",
                     approach.moves_away() ? "moves away from the equilibrium" : "hardly learns",
                     has_distance ? "distance" : "residual", first, last, iterations);
}

/// Empty if the runs end near an equilibrium, or are still well on their way to one.
std::string shortfall_of(const Results& results, std::size_t cell) {
  const Plan& plan = results.plan;
  const double share = gap_share(results, cell);
  if (std::isnan(share) || plan.recorded.back() < kJudgedIterations) return {};
  const double last = median_at(results, cell, kBaseDistance, plan.recorded.size() - 1);
  const double before = median_at(results, cell, kBaseDistance, first_fitted_point(plan.recorded));
  const GameNotes& game = plan.games.at(plan.cells[cell].levels[kGame]);
  // The distance from an equilibrium at 0 is in the game's units.
  const auto is_zero = [](const std::vector<double>& x) { return std::ranges::count(x, 0) == std::ssize(x); };
  const double unit = game.equilibria.size() == 1 && is_zero(game.equilibria[0]) ? game.inner_radius : 1;
  const bool is_far = share > (std::isnan(last) ? kFarShareAlone : kFarShare) || last > kFarDistance * unit ||
                      (last > kStuckDistance * unit && last > kStuckShare * before);
  if (!is_far) return {};
  return fmt::format("it ends far from any equilibrium{} after {} iterations",
                     std::isnan(last) ? "" : fmt::format(", at a distance of {:.2g}", last),
                     plan.recorded.back());
}

}  // namespace

bool has_step(const Plan& plan, const Cell& cell) { return !plan.field(cell, "step.scale").empty(); }

bool comes_nearer(const Results& results, std::size_t cell) {
  const Approach approach = approach_of(results, cell);
  return approach.last <= kStalledShare * approach.first;
}

bool ends_at_equilibrium(const Results& results, std::size_t cell) {
  const double share = gap_share(results, cell);
  if (std::isnan(share)) return false;
  const bool several = results.plan.games.at(results.plan.cells[cell].levels[kGame]).equilibria.size() > 1;
  return share < (several ? kOneOfSeveralShare : kEquilibriumShare);
}

std::string stall_with_advice(const Results& results, std::size_t cell, const CellSummary& summary) {
  if (ends_at_equilibrium(results, cell) || !has_learners(summary)) return {};
  std::string fault = stall_of(results, cell);
  if (fault.empty()) fault = shortfall_of(results, cell);
  if (fault.empty()) return {};
  const double share = gap_share(results, cell);
  if (!std::isnan(share))
    fault += fmt::format(
        ", and the Nash gap shows that a player could still do better (final_gap_share is {:.2g})", share);
  if (summary.ranked_by() != kDistance) fault += ". No equilibrium was found, so there may be none to reach";
  return fault + ". " +
         what_to_try(results.plan, results.plan.cells[cell], summary, approach_of(results, cell).moves_away());
}

std::string advice_on_jumping(const Plan& plan, std::size_t cell) {
  const bool has_radius = !plan.field(plan.cells[cell], "radius.scale").empty();
  const double scale = better_radius_scale(plan, plan.cells[cell]);
  return fmt::format(
      "the step is too large{}; lower step.scale or raise step.offset{}", has_radius ? " for the radius" : "",
      scale > 0 ? fmt::format(". The radius is small for these sets: try radius.scale={:g}", scale) : "");
}

}  // namespace nashlag
