#include "experiments/findings/published.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numeric>

#include "core/engine/engine.h"
#include "core/random/streams.h"
#include "experiments/findings/sections.h"
#include "experiments/read/entries.h"

namespace nashlag {
namespace {

void add_five_firms(const Lab& lab, Section& section) {
  const std::vector<double> ours =
      solve_game(*GameEntry(lab.game_file("oligopoly5"), {"", lab.catalog()}).choice().game)
          .equilibria.at(0)
          .point;
  Claim claim{"The five-firm equilibrium", "largest difference of a quantity", {Rule::kAtMost, 1e-5}, {}};
  Table table{{"firm", "published", "ours"}};
  for (std::size_t i = 0; i < kFiveFirms.size(); ++i) {
    claim.estimates.push_back(exactly(std::abs(ours.at(i) - kFiveFirms[i])));
    table.rows.push_back(
        {std::to_string(i), fmt::format("{:.6f}", kFiveFirms[i]), fmt::format("{:.7f}", ours[i])});
  }
  section.claims.push_back(claim);
  section.tables.push_back({"The five firms of Murphy, Sherali and Soyster.", table});
}

}  // namespace

TrialErrors cournot_errors(const Lab& lab, const CournotRow& row, std::size_t trials) {
  double sum = 0;
  double squares = 0;
  for (std::size_t trial = 0; trial < trials; ++trial) {
    Sequence random(trial, Purpose::kInstance);
    std::vector<double> costs(row.firms);
    for (double& cost : costs) cost = random.uniform();
    const Study study =
        lab.read("cournot-published",
                 {fmt::format("game.costs=[{}]", fmt::join(costs, ",")), fmt::format("seeds=[{}]", trial),
                  fmt::format("methods.0.step.scale={}", 0.5 / static_cast<double>(row.firms))});
    const RunResult run =
        run_batch(study.batch_of(Job{cell_of(study.plan, std::string(row.method), "none")})).at(0);
    const std::vector<double>& point = study.games[0].solution.equilibria.at(0).point;
    const double norm = std::sqrt(std::inner_product(point.begin(), point.end(), point.begin(), 0.0));
    const double error = run.failed_at == 0 ? run.curve(kDistance).back() * norm / (1 + norm) : kNone;
    sum += error;
    squares += error * error;
  }
  const auto n = static_cast<double>(trials);
  return {sum / n, std::sqrt((squares - sum * sum / n) / (n - 1)), n};
}

Estimate mean_difference(const TrialErrors& ours, const TrialErrors& theirs) {
  constexpr double kStudentWithNineDegrees = 2.262;
  const double margin = kStudentWithNineDegrees * std::hypot(ours.deviation / std::sqrt(ours.trials),
                                                             theirs.deviation / std::sqrt(theirs.trials));
  const double difference = ours.mean - theirs.mean;
  return {difference, difference - margin, difference + margin};
}

Section published_section(const Lab& lab) {
  const std::size_t trials = lab.quick() ? 10 : 100;
  Section section{.title = "Published figures",
                  .method = fmt::format(
                      "`oligopoly5.json` and `cournot-published.json`. The Cournot figures are read off the "
                      "plots of Ba, Lin, Zhang and Zhou, who ran 10 trials. We run {}, each with new costs.",
                      trials),
                  .published = true};
  add_five_firms(lab, section);
  Table table{{"method", "firms", "published", "ours"}};
  BandsPlot plot{"published-cournot", "The mean error of the Cournot trials, within one standard deviation.",
                 {"firms", false},    {"error"},
                 {CurvePanel()},      BandsPlot::Look::kPoints};
  std::vector<Curve>& curves = plot.panels[0].curves;
  for (const CournotRow& row : kCournotTable) {
    const TrialErrors ours = cournot_errors(lab, row, trials);
    section.claims.push_back({fmt::format("Cournot, {} with {} firms", row.method, row.firms),
                              "our mean error less theirs",
                              {Rule::kContains, 0},
                              {mean_difference(ours, row.errors)}});
    table.rows.push_back({std::string(row.method), std::to_string(row.firms)});
    for (const auto& [source, errors] : {std::pair("published", row.errors), {"ours", ours}}) {
      table.rows.back().push_back(fmt::format("{} ({})", brief(errors.mean), brief(errors.deviation)));
      add_point(curves, fmt::format("{}, {}", row.method, source),
                {static_cast<double>(row.firms),
                 {errors.mean, errors.mean - errors.deviation, errors.mean + errors.deviation}});
    }
  }
  section.figures = {figure_of(plot)};
  section.tables.push_back(
      {"Cournot: the mean (standard deviation) of ‖X̂ − x\\*‖ / (1 + ‖x\\*‖) at k = 18,090.", table});
  return section;
}

}  // namespace nashlag
