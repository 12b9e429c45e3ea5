#include <fmt/format.h>

#include "core/random/streams.h"
#include "experiments/findings/sections.h"

namespace nashlag {
namespace {

using Names = std::vector<std::string>;

const Names kMildDelays = {"uniform 1000", "k^0.1", "5k^0.5", "10k^0.5"};

/// The ratio of `width` for a to that for b, with a percentile bootstrap over the seeds.
Estimate width_ratio(const std::vector<double>& a, const std::vector<double>& b,
                     double (*width)(const Spread&)) {
  const auto ratio = [&](std::vector<double> top, std::vector<double> bottom) {
    return width(spread_of(top)) / width(spread_of(bottom));
  };
  Sequence random(0, Purpose::kResampling);
  std::vector<double> ratios(2000);
  for (double& resampled : ratios) {
    std::vector<double> top;
    std::vector<double> bottom;
    while (top.size() < a.size()) {
      const std::size_t seed = random.below(a.size());
      top.push_back(a[seed]);
      bottom.push_back(b[seed]);
    }
    resampled = ratio(top, bottom);
  }
  return {ratio(a, b), quantile_of(ratios, 0.025), quantile_of(ratios, 0.975)};
}

class PaperRuns {
 public:
  explicit PaperRuns(Results results) : results_(std::move(results)) {
    for (const Level& delay : results_.plan.factors[kDelay]) delays_.push_back(delay.label);
  }

  std::vector<Claim> claims() const {
    const auto absolute = [](const Spread& spread) { return spread.q90 - spread.q10; };
    const auto relative = [](const Spread& spread) { return (spread.q90 - spread.q10) / spread.median; };
    const auto widths = [&](double (*width)(const Spread&)) {
      return each_delay(
          [&](const auto& d) { return width_ratio(distances("gold", d), distances("rpg", d), width); });
    };
    return {
        {"Play converges under rpg",
         "exponent of the distance, worst delay",
         {Rule::kBelow, -kFlatExponent},
         slopes("rpg", kDistance)},
        {"The four mild delays do not differ much",
         "ratio of distances, worst pair",
         {Rule::kBelow, kAlike},
         mild_ratios()},
        {"5k^0.75 is slower",
         "distance over that with 5k^0.5",
         {Rule::kAbove, 1},
         {rpg_ratio("5k^0.75", "5k^0.5")}},
        {"5k^0.99 is slower",
         "distance over that with 5k^0.5",
         {Rule::kAbove, 1},
         {rpg_ratio("5k^0.99", "5k^0.5")}},
        {"rpg is faster than gold",
         "gold's distance over rpg's, worst delay",
         {Rule::kAbove, 1},
         each_delay([&](const auto& d) { return paired_ratio(distances("gold", d), distances("rpg", d)); })},
        {"rpg is more consistent than gold",
         "width of gold's 10-90% band over rpg's, worst delay",
         {Rule::kAbove, 1},
         widths(absolute)},
        {"The same, as a logarithmic axis shows it",
         "each width taken relative to its median",
         {Rule::kAbove, 1},
         widths(relative)},
        {"The estimates of rpg stay bounded",
         "exponent of their size, worst delay",
         {Rule::kBelow, kFlatExponent},
         slopes("rpg", kEstimateNorm)},
        {"The estimates of gold grow",
         "exponent of their size, worst delay",
         {Rule::kAbove, kFlatExponent},
         slopes("gold", kEstimateNorm)},
        {"Lemma 3 bounds the idle iterations",
         "largest excess, over all runs, players and iterations",
         {Rule::kAtMost, 0},
         largest(kIdleExcess)},
        {"Lemma 3 bounds the age of an estimate",
         "largest excess, likewise",
         {Rule::kAtMost, 0},
         largest(kOverdue)}};
  }

  Figure figure(const std::string& name, Metric metric) const {
    BandsPlot plot{name,
                   fmt::format("The {}: median and 10-90% band.", kMetricLabels[metric]),
                   {"iteration"},
                   {std::string(kMetricLabels[metric])}};
    for (const std::string method : {"rpg", "gold"}) {
      std::vector<Curve>& curves = plot.panels.emplace_back(CurvePanel{method, {}}).curves;
      for (const std::string& delay : delays_)
        curves.push_back(metric_curve(results_, cell(method, delay), metric, delay));
    }
    return figure_of(plot);
  }

  Table table() const {
    Table table{
        {"method", "delay", "theorem", "distance", "potential gap", "exponent", "idle share", "healthy runs"}};
    const std::vector<CellSummary> summaries = summarise_cells(results_, 1);
    for (std::size_t c = 0; c < summaries.size(); ++c) {
      const Cell& cell = plan().cells[c];
      const CellSummary& summary = summaries[c];
      table.rows.push_back({plan().level(cell, kMethod).label, plan().level(cell, kDelay).label,
                            std::string(name_of(cell.coverage)), brief(summary.median[kDistance]),
                            brief(summary.median[kPotentialGap].value), brief(summary.exponent),
                            brief(summary.statistics[kIdleShare]), std::to_string(summary.ok)});
    }
    return table;
  }

  const Plan& plan() const { return results_.plan; }

 private:
  std::size_t cell(const std::string& method, const std::string& delay) const {
    return cell_of(plan(), method, delay);
  }
  std::vector<double> distances(const std::string& method, const std::string& delay) const {
    return final_values(results_, cell(method, delay));
  }
  Estimate rpg_ratio(const std::string& a, const std::string& b) const {
    return paired_ratio(distances("rpg", a), distances("rpg", b));
  }

  std::vector<Estimate> each_delay(const std::function<Estimate(const std::string&)>& measure) const {
    std::vector<Estimate> estimates;
    estimates.reserve(delays_.size());
    for (const std::string& delay : delays_) estimates.push_back(measure(delay));
    return estimates;
  }

  std::vector<Estimate> slopes(const std::string& method, Metric metric) const {
    return each_delay([&](const auto& d) { return median_of(exponents(results_, cell(method, d), metric)); });
  }

  std::vector<Estimate> mild_ratios() const {
    std::vector<Estimate> ratios;
    for (const std::string& a : kMildDelays) {
      for (const std::string& b : kMildDelays) {
        if (a != b) ratios.push_back(rpg_ratio(a, b));
      }
    }
    return ratios;
  }

  std::vector<Estimate> largest(Statistic statistic) const {
    return each_delay([&](const auto& d) {
      return exactly(quantile_of(
          per_seed(results_, cell("rpg", d), [&](const RunResult& run) { return run.statistics[statistic]; }),
          1));
    });
  }

  Results results_;
  Names delays_;
};

}  // namespace

Section paper_section(const Lab& lab) {
  const PaperRuns runs(lab.run("paper"));
  return {
      "The paper's experiment",
      fmt::format("`paper.json`: 20 buildings, both methods with the paper's schedules, its six delays, {}. "
                  "The paper leaves most of its instance unstated, so its curves are reproduced in kind, not "
                  "point by point. It states its claims in words; the measures and thresholds are ours.",
                  size_of(runs.plan())),
      runs.claims(),
      {runs.figure("paper-distance", kDistance), runs.figure("paper-potential-gap", kPotentialGap),
       runs.figure("paper-estimates", kEstimateNorm)},
      {{"Medians at the last iteration.", runs.table()}},
      true};
}

}  // namespace nashlag
