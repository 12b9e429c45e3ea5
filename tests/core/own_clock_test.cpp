#include <map>

#include "nashlag/player.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

constexpr const char* kThreeFirms =
    R"({"game": {"type": "cournot", "intercept": 10, "slope": 1, "costs": [1, 2, 3],
  "capacity": 8}, "iterations": 900, "seeds": [4], "methods": [{"type": "rpg"}]})";

/// A `Player` knows only its own turns. It is told each cost at its first turn after the arrival.
void check_against_player(const Study& study, std::size_t i) {
  const PlayerMethod& method = study.methods[0].mix.methods[0];
  Player player({study.games[0].game->space().sets()[i],
                 *method.type,
                 method.settings,
                 4,
                 static_cast<std::uint32_t>(i),
                 {},
                 {1, 1, 1}});
  std::multimap<double, std::pair<std::uint64_t, double>> in_flight;
  double held = 4;
  for (const TraceStep& step : trace_of(study)) {
    if (step.direction[i] != 0) {
      const Player::Action action = player.next_action();
      held = action.point[0];
      in_flight.insert({std::ceil(step.k + step.delay[i]), {action.ticket, step.cost[i]}});
      for (auto next = in_flight.begin(); next != in_flight.end() && next->first <= step.k;
           next = in_flight.erase(next))
        player.report(next->second.first, next->second.second);
    }
    CAPTURE(step.k);
    REQUIRE(step.played[i] == held);
  }
}

TEST_CASE("a player with its own clock is a Player that is asked only at its turns") {
  for (const std::string clock : {"every=4", "awake=0.3"}) {
    for (const std::string delay : {R"({"type": "none"})", R"({"type": "power", "scale": 2, "exponent": 0.5})",
                                    R"({"type": "pareto", "scale": 2, "shape": 0.7, "loss": 0.1})"}) {
      for (const std::string method : {"type=rpg", "type=orthogonal", "feedback=all", "feedback=latest"}) {
        CAPTURE(clock, delay, method);
        check_against_player(
            study_of(kThreeFirms, {"methods.0." + clock, "methods.0." + method, "delays=[" + delay + "]"}), 1);
      }
    }
  }
}

TEST_CASE("every n acts at 1, n + 1, ..., and ages count iterations") {
  const Study study = study_of(kThreeFirms, {"methods.0.type=gold", "methods.0.every=5",
                                             R"(delays=[{"type": "constant", "value": 7}])"});
  for (const TraceStep& step : trace_of(study)) {
    CHECK((step.direction[0] != 0) == (step.k % 5 == 1));
    CHECK(step.used[0] == (step.k % 5 == 1 && step.k > 10 ? step.k - 10 : 0));
  }
  const RunResult result = *run_all(study).runs[0];
  CHECK(result.last("staleness") == 10);
  CHECK(result.last("idle_share") == 2.0 / 180);
}

TEST_CASE("players are awake independently, with the given chance") {
  double first = 0;
  double both = 0;
  for (const TraceStep& step : trace_of(study_of(kThreeFirms, {"methods.0.awake=0.25", "iterations=8000"}))) {
    first += step.direction[0] != 0 ? 1 : 0;
    both += step.direction[0] * step.direction[2] != 0 ? 1 : 0;
  }
  CHECK(std::abs(first / 8000 - 0.25) < 0.02);
  CHECK(std::abs(both / 8000 - 0.0625) < 0.01);
}

}  // namespace
}  // namespace nashlag::test
