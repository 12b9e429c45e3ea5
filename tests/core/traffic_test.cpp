#include <numeric>

#include "core/game/capabilities.h"
#include "core/limits/limited_optimum.h"
#include "tests/support/field_games.h"

namespace nashlag::test {
namespace {

/// Pigou's two roads: one takes 2, and the other 1 + flow^power.
std::string two_roads(const std::string& rule, double power) {
  return fmt::format(R"({{"type": "traffic", "equilibrium": "{}",
    "network": {{"from": [1, 1], "to": [2, 2], "capacity": 1, "free_flow_time": [2, 1], "b": [0, 1], "power": {}}},
    "trips": {{"origin": [1], "destination": [2], "demand": [3]}}}})",
                     rule, power);
}

Numbers link_flows_at_equilibrium(const std::string& json) {
  const auto game = game_of(json);
  return game->solver_capabilities().roads()->link_flows<double>(solve({*game}).equilibria.at(0).point);
}

/// A ring in both directions, with chords. Nodes count from 1.
struct RandomNetwork {
  static constexpr std::size_t kNodes = 9;

  explicit RandomNetwork(Sequence& random) {
    for (std::size_t node = 0; node < kNodes; ++node) {
      for (const std::size_t step : {std::size_t{1}, kNodes - 1, 2 + random.below(kNodes - 3)}) {
        from.push_back(static_cast<double>(node + 1));
        to.push_back(static_cast<double>((node + step) % kNodes + 1));
        capacity.push_back(random.uniform(50, 300));
        time.push_back(random.uniform(1, 5));
        power.push_back(std::array{1.0, 2.5, 4.0}[random.below(3)]);
        demand.push_back(random.uniform(1, 200));
        destination.push_back(static_cast<double>((node + 2 + from.size() % 3 * 2) % kNodes + 1));
      }
    }
  }

  std::string json(const char* rule) const {
    return fmt::format(R"({{"type": "traffic", "equilibrium": "{}", "paths": 1,
      "network": {{"from": {}, "to": {}, "capacity": {}, "free_flow_time": {}, "b": 0.5, "power": {}}},
      "trips": {{"origin": {}, "destination": {}, "demand": {}}}}})",
                       rule, from, to, capacity, time, power, from, destination, demand);
  }

  /// What one more unit costs a player who has the flows `own`, which are 0 under Wardrop's rule.
  Numbers weights(const Numbers& flows, const Numbers& own) const {
    Numbers result;
    for (std::size_t l = 0; l < flows.size(); ++l) {
      const double congestion = 0.5 * time[l] * std::pow(flows[l] / capacity[l], power[l]);
      result.push_back(time[l] + congestion * (1 + (own[l] > 0 ? power[l] * own[l] / flows[l] : 0)));
    }
    return result;
  }

  /// By Bellman and Ford's method.
  double shortest(std::size_t trip, const Numbers& weights) const {
    std::map<double, double> distance;
    for (const double node : from) distance[node] = node == from[trip] ? 0 : HUGE_VAL;
    for (std::size_t round = 0; round < kNodes; ++round) {
      for (std::size_t l = 0; l < to.size(); ++l)
        distance[to[l]] = std::min(distance[to[l]], distance[from[l]] + weights[l]);
    }
    return distance[destination[trip]];
  }

  Numbers from, to, capacity, time, power, demand, destination;
};

TEST_CASE("two roads have the flows that Pigou's example gives") {
  for (const double power : {1.0, 2.5, 4.0}) {
    CAPTURE(power);
    CHECK(largest_gap(link_flows_at_equilibrium(two_roads("wardrop", power)), {2, 1}) < 1e-11);
    const double best = std::pow(power + 1, -1 / power);
    CHECK(largest_gap(link_flows_at_equilibrium(two_roads("atomic", power)), {3 - best, best}) < 1e-11);
    const auto game = game_of(two_roads("wardrop", power));
    CHECK(std::abs(solve({*game}).equilibria.at(0).potential.value_or(0) - (5 + 1 / (power + 1))) < 1e-12);
    const auto optimum = game->solver_capabilities().own_social_optimum([] {});
    CHECK(largest_gap(optimum.value_or(SocialOptimum{}).link_flows, {3 - best, best}) < 1e-11);
  }
}

TEST_CASE("at the equilibrium of a random network, no player has a shorter path anywhere") {
  Sequence random(26, Purpose::kInstance);
  for (int trial = 0; trial < 10; ++trial) {
    const RandomNetwork network(random);
    const bool is_atomic = trial % 2 == 1;
    const auto game = game_of(network.json(is_atomic ? "atomic" : "wardrop"));
    const Roads& roads = *game->solver_capabilities().roads();
    const Numbers x = solve({*game}).equilibria.at(0).point;
    Numbers gradient(x.size());
    REQUIRE(game->gradient(x, gradient));
    for (const Slice& i : game->space().players()) {
      CAPTURE(trial, i.index);
      Numbers own(x.size());
      if (is_atomic) std::copy_n(&x[i.first], i.size(), &own[i.first]);
      const double least = network.shortest(
          i.index, network.weights(roads.link_flows<double>(x), roads.link_flows<double>(own)));
      double paid = 0;
      for (std::size_t j = i.first; j < i.last; ++j) paid += x[j] * gradient[j];
      CHECK(std::abs(paid / (network.demand[i.index] * least) - 1) < 1e-9);
    }
  }
}

TEST_CASE("a player's cost on a network has the game's gradient as its slope") {
  Sequence random(27, Purpose::kInstance);
  const RandomNetwork network(random);
  for (const std::string& json :
       {network.json("wardrop"), network.json("atomic"), std::string(R"("town.json")")}) {
    const auto game = game_of(json);
    const Numbers x = game->space().centre();
    Numbers gradient(x.size());
    REQUIRE(game->gradient(x, gradient));
    for (const Slice& i : game->space().players().first(20)) {
      Numbers above = x;
      Numbers below = x;
      above[i.first] += 1e-3;
      below[i.first] -= 1e-3;
      CHECK(std::abs((game->cost(i.index, above) - game->cost(i.index, below)) / 2e-3 / gradient[i.first] - 1) <
            1e-7);
    }
  }
}

constexpr const char* kShortCut = R"({"iterations": 10, "seeds": 1, "methods": [{"type": "first-order"}],
  "game": {"type": "traffic", "trips": {"origin": [1, 1], "destination": [3, 2], "demand": [5, 1]},
    "network": {"from": [1, 2, 1, 4], "to": [2, 3, 4, 3], "capacity": 1, "free_flow_time": [1, 1, 2, 2],
                "b": 0, "power": 4, "toll": [0, 30, 0, 0], "length": [0, 0, 0, 10]}}})";

TEST_CASE("paths avoid zones, and count the tolls and lengths that have a weight") {
  const auto flows = [](const std::vector<std::string>& changes) {
    const Study study = study_of(kShortCut, changes);
    return study.plan.games[0].roads.link_flows<double>(study.games[0].solution.equilibria.at(0).point);
  };
  CHECK(flows({}) == Numbers{6, 5, 0, 0});
  CHECK(flows({"game.network.first_thru_node=4"}) == Numbers{1, 0, 5, 5});
  CHECK(flows({"game.toll_weight=0.1"}) == Numbers{1, 0, 5, 5});
  CHECK(flows({"game.toll_weight=0.1", "game.length_weight=1"}) == Numbers{6, 5, 0, 0});
  check_holds(refusal_of(kShortCut, {"game.network.first_thru_node=5"}), {"from 1 to 3 has no path"});
}

TEST_CASE("distance on a network is that of the link flows") {
  // Two pairs of equal roads in a row. The four paths can make even link flows in many ways.
  constexpr const char* kPairs = R"({"iterations": 1, "seeds": 1, "methods": [{"type": "first-order"}],
    "game": {"type": "traffic", "paths": 4, "trips": {"origin": [1], "destination": [3], "demand": [2]},
      "network": {"from": [1, 1, 2, 2], "to": [2, 2, 3, 3], "capacity": 1, "free_flow_time": 1, "b": 1, "power": 1}}})";
  const auto distance_from = [&](const std::string& start) {
    return median_distance(run_all(study_of(kPairs, {"start=" + start})), 0);
  };
  CHECK(distance_from("[[1, 0, 0, 1]]") < 1e-12);
  CHECK(distance_from("[[0, 1, 1, 0]]") < 1e-12);
  CHECK(std::abs(distance_from("[[2, 0, 0, 0]]") - 1) < 1e-12);
}

TEST_CASE("a radius that does not fit is told of the least inner ball of a network") {
  const Study study = study_of(
      kShortCut, {"game.trips.destination=[3, 3]", "game.trips.origin=[1, 5]", "game.network.from=[1, 1, 5, 5]",
                  "game.network.to=[3, 3, 3, 3]", R"(methods=[{"type": "rpg", "radius": {"scale": 100}}])"});
  check_holds(study.plan.cells[0].note, {"player 1", "0.707107"});
}

TEST_CASE("players learn a network on which some have a single path") {
  for (const std::string rule : {"wardrop", "atomic"}) {
    const Study study =
        study_of(kShortCut, {"game.network.b=1", "game.network.power=1", "game.equilibrium=" + rule,
                             "iterations=3000", R"(methods=[{"type": "orthogonal"}])"});
    CHECK(study.plan.games[0].dimensions == std::vector<std::size_t>{2, 1});
    CHECK(median_distance(run_all(study), 0) < 1e-3);
  }
}

constexpr const char* kFourRoads = R"({"iterations": 2000, "seeds": 1, "measures": ["nash_gap", "social_cost"],
  "methods": [{"type": "first-order", "step": {"scale": 0.5, "exponent": 0}}],
  "game": {"type": "traffic", "trips": {"origin": [1], "destination": [2], "demand": [15]},
    "network": {"from": [1, 1, 1, 1], "to": [2, 2, 2, 2], "capacity": [10, 10, 10, 10], "free_flow_time": [1, 1.1, 1.2, 1.5],
                "b": 0.15, "power": 4}}})";

TEST_CASE("roadworks send the players on a road that they did not need before") {
  const Study study =
      study_of(kFourRoads, {R"(game.drift=[{"key": "network.capacity", "type": "steps", "every": 1000,
                                                           "values": [[10, 10, 10, 10], [2, 2, 2, 10]]}])"});
  const RunResult run = *run_all(study).runs[0];
  CHECK(largest_gap(run.learned->reference, {2.78, 2.59, 2.38, 7.25}) < 0.005);
  CHECK(std::abs(run.last("social_cost") - 23.4) < 0.05);
  CHECK(run.last("distance") + run.last("nash_gap") < 1e-6);
}

TEST_CASE("limits on some roads send the players on one that they did not need before") {
  const Study study =
      study_of(kFourRoads, {"game.trips.demand=[18]", R"(game.shared=["x[0][0] <= 1", "x[0][1] <= 1"])"});
  CHECK(largest_gap(study.games[0].solution.equilibria.at(0).point, {1, 1, 11.45, 4.55}) < 0.005);
  const auto optimum =
      find_limited_optimum(*study.games[0].game, *study.games[0].coupling, study.games[0].solution, [] {});
  CHECK(std::abs(optimum.value_or(SocialOptimum{}).cost - 24.84) < 0.005);
}

TEST_CASE("wherever a drift takes a random network, no player has a shorter path at its equilibrium") {
  Sequence random(28, Purpose::kInstance);
  for (const std::string type : {"steps", "linear", "steps", "linear"}) {
    RandomNetwork network(random);
    const Numbers first = network.capacity;
    const std::string json = network.json("wardrop");
    Numbers last = first;
    for (double& capacity : last) capacity *= random.uniform(0.1, 2);
    const Study study =
        study_of(kFourRoads,
                 {"iterations=37", "game=" + json,
                  fmt::format(R"(game.drift=[{{"key": "network.capacity", "type": "{}", {}}}])", type,
                              type == "steps" ? fmt::format(R"("every": 18, "values": [{}, {}])", first, last)
                                              : fmt::format(R"("from": {}, "to": {})", first, last))});
    DriftPath path(study.games[0].drift->drifts(), {}, 37);
    for (std::uint32_t k = 1; k <= 37; k += 6) {
      path.advance_to(k);
      network.capacity = lane_of(path.values(), 0);
      const auto stage = study.games[0].drift->stage(network.capacity);
      const Numbers flows =
          stage->solver_capabilities().roads()->link_flows<double>(solve({*stage}).equilibria.at(0).point);
      const Numbers weights = network.weights(flows, Numbers(flows.size()));
      double least = 0;
      for (std::size_t trip = 0; trip < network.demand.size(); ++trip)
        least += network.demand[trip] * network.shortest(trip, weights);
      CAPTURE(type, k);
      CHECK(std::inner_product(flows.begin(), flows.end(), weights.begin(), 0.0) / least < 1 + 1e-6);
    }
  }
}

TEST_CASE("a point from which a player would take an unlisted path is not called an equilibrium") {
  constexpr const char* kBlocked = R"({"iterations": 10, "seeds": 1,
    "methods": [{"type": "by-player", "each": [{"type": "fixed", "action": [0, 9]}, {"type": "first-order"}]}],
    "game": {"type": "traffic", "paths": 2, "trips": {"origin": [1, 2], "destination": [4, 4], "demand": [9, 1]},
      "network": {"from": [1, 1, 2, 3, 2], "to": [4, 2, 3, 4, 4], "capacity": 1, "free_flow_time": [1, 1, 1, 1, 9],
                  "b": [0, 0, 0, 1, 0], "power": 1}}})";
  CHECK(largest_gap(run_all(study_of(kBlocked)).runs[0]->learned->reference, {0, 9, 0, 1}) < 1e-6);
  const Study narrow = study_of(
      kBlocked, {"game.network.from=[1, 1, 2, 3, 2, 2]", "game.network.to=[4, 2, 3, 4, 4, 3]",
                 "game.network.free_flow_time=[1, 1, 1, 1, 9, 2]", "game.network.b=[0, 0, 0, 1, 0, 0]"});
  CHECK(std::isnan(run_all(narrow).runs[0]->last("distance")));
  check_holds(narrow.plan.games[0].warnings.back(), {R"(raise "paths")"});
}

TEST_CASE("paths over parallel links have names of their own") {
  CHECK(study_of(kFourRoads).plan.games[0].names.strategies ==
        std::vector<std::string>{"1>2#0", "1>2#1", "1>2#2"});
  CHECK(study_of(kShortCut).plan.games[0].names.strategies ==
        std::vector<std::string>{"1>2>3", "1>4>3", "1>2"});
}

}  // namespace
}  // namespace nashlag::test
