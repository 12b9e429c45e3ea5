#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/findings/sections.h"

namespace nashlag {
namespace {

const std::vector<std::string> kLeagueGames = {"thermal", "cournot",    "oligopoly",
                                               "kelly",   "mixed-sets", "log-quadratic"};

double queries_of(const Judged& judged, std::size_t method) {
  return judged.results.plan.number(judged.results.plan.cells[method], "queries_per_iteration");
}

/// At the first recorded iteration by which the method has made as many queries as the run has iterations.
Estimate distance_by_queries(const Judged& judged, std::size_t method) {
  const std::vector<std::uint32_t>& recorded = judged.results.plan.recorded;
  const std::size_t point =
      std::lower_bound(recorded.begin(), recorded.end(), recorded.back() / queries_of(judged, method)) -
      recorded.begin();
  return median_of(
      per_seed(judged.results, method, [&](const RunResult& run) { return run.curve(kDistance)[point]; }));
}

class League {
 public:
  void add(std::size_t game, std::size_t delay, const Judged& judged) {
    if (delay == map_.panels.size()) map_.panels.push_back({"delay " + judged.setting, {}});
    const double target = judged.results.plan.targets[0];
    for (std::size_t m = 0; m < judged.methods(); ++m) {
      const Estimate by_queries = distance_by_queries(judged, m);
      add_tile(game, delay, judged.label(m), judged.distance(m).value, missing_runs(judged.results, m));
      if (queries_of(judged, m) > 1)
        add_tile(game, delay, judged.label(m) + ", equal queries", by_queries.value, 0);
      const double iterations = median_of(iterations_to(target, judged.results, m)).value;
      all_.rows.push_back({kLeagueGames[game], judged.setting, judged.label(m), judged.chosen[m],
                           brief(judged.distance(m)), brief(by_queries), brief(target), brief(iterations),
                           brief(iterations * queries_of(judged, m))});
    }
    standings_.rows.push_back({kLeagueGames[game], judged.setting, winner(judged, false), winner(judged, true),
                               brief(judged.ratio("rpg", "rpg-tracking"))});
    rpg_lead_.estimates.push_back(judged.ratio("gold", "rpg"));
    if (game == tracking_leads_.size()) {
      tracking_leads_.push_back({"rpg-tracking is nearer than rpg on " + kLeagueGames[game],
                                 "rpg's distance over its own, worst delay",
                                 {Rule::kAbove, 1},
                                 {}});
    }
    tracking_leads_[game].estimates.push_back(judged.ratio("rpg", "rpg-tracking"));
  }

  Section section(const std::string& protocol) const {
    std::vector<Claim> claims = {rpg_lead_};
    claims.insert(claims.end(), tracking_leads_.begin(), tracking_leads_.end());
    return {
        "League table",
        "`league-*.json`: every method on every game that it suits, under no, bounded and growing delays. " +
            protocol +
            " `barrier` needs boxes. `first-order` sees gradients, so it is a yardstick and wins nothing.",
        claims,
        {figure_of(map_)},
        {{"The nearest bandit method, and how rpg-tracking fares.", standings_},
         {"every chosen schedule, and the iterations and queries to reach the target.", all_, "league.csv"}}};
  }

 private:
  static std::string winner(const Judged& judged, bool by_queries) {
    std::pair<double, std::string> best = {std::numeric_limits<double>::infinity(), ""};
    for (std::size_t m = 0; m < judged.methods(); ++m) {
      const double distance = (by_queries ? distance_by_queries(judged, m) : judged.distance(m)).value;
      if (judged.label(m) != "first-order" && distance < best.first) best = {distance, judged.label(m)};
    }
    return best.second;
  }

  void add_tile(std::size_t game, std::size_t delay, const std::string& method, double distance,
                std::size_t missing) {
    // The yardstick reaches rounding error, which would use up the colour scale.
    if (method != "first-order")
      map_.panels[delay].tiles.push_back({game, position_in(map_.y.ticks, method), distance, false, missing});
  }

  HeatPlot map_{"league",
                "The median final distance of each tuned bandit method; blank where it does not suit the game.",
                {"game", kLeagueGames},
                {"method", {}},
                "relative distance",
                {},
                1};
  Table standings_{{"game", "delay", "by iterations", "by queries", "rpg's distance over rpg-tracking's"}};
  Table all_{{"game", "delay", "method", "chosen", "distance", "distance at equal queries", "target",
              "iterations to target", "queries to target"}};
  Claim rpg_lead_{"rpg is nearer than gold everywhere",
                  "gold's distance over rpg's, worst game and delay",
                  {Rule::kAbove, 1},
                  {}};
  std::vector<Claim> tracking_leads_;
};

}  // namespace

Section league_section(const Lab& lab) {
  League league;
  std::string protocol;
  for (std::size_t game = 0; game < kLeagueGames.size(); ++game) {
    const Tuned tuned = lab.tune("league-" + kLeagueGames[game]);
    for (std::size_t delay = 0; delay < tuned.settings.size(); ++delay)
      league.add(game, delay, tuned.settings[delay]);
    protocol = tuned.protocol;
  }
  return league.section(protocol);
}

}  // namespace nashlag
