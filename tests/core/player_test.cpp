#include "nashlag/player.h"

#include <map>

#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

constexpr const char* kPlayers = R"({"game": "mixed-sets.json", "iterations": 300, "seeds": [9],
  "methods": [{"type": "rpg", "radius": {"max": 0.2}}], "delays": [{"type": "uniform", "max": 12, "loss": 0.1}]})";

Player player_of(const Study& study, std::uint32_t index) {
  const Space& space = study.games[0].game->space();
  const Numbers start = study.games[0].start;
  const Slice& i = space.players()[index];
  std::vector<std::size_t> dimensions;
  for (const Slice& other : space.players()) dimensions.push_back(other.size());
  return Player({space.sets()[index],
                 *study.methods[0].mix.methods[0].type,
                 study.methods[0].mix.methods[0].settings,
                 9,
                 index,
                 {&start[i.first], &start[i.first] + i.size()},
                 dimensions});
}

/// Feeds one player the costs of the trace when they arrive. Now and then a new one takes over from a save.
double gap_to_trace(const Study& study, const Slice& i) {
  const auto index = static_cast<std::uint32_t>(i.index);
  Player player = player_of(study, index);
  std::multimap<double, std::pair<std::uint64_t, double>> in_flight;
  double gap = 0;
  for (const TraceStep& step : trace_of(study)) {
    const Player::Action action = player.next_action();
    gap = std::max({gap, largest_gap(action.point, {&step.played[i.first], &step.played[i.first] + i.size()}),
                    largest_gap(player.position(), {&step.x[i.first], &step.x[i.first] + i.size()})});
    if (std::isinf(step.delay[index])) player.abandon(action.ticket);
    in_flight.emplace(std::ceil(step.k + step.delay[index]), std::pair(action.ticket, step.cost[index]));
    for (auto [message, end] = in_flight.equal_range(step.k); message != end; ++message)
      player.report(message->second.first, message->second.second);
    if (step.k % 50 != 0) continue;
    const std::string saved = player.save();
    player = player_of(study, index);
    player.restore(saved);
  }
  return gap;
}

TEST_CASE("a player follows the path of trace to the bit, across saves") {
  for (const std::string method :
       {"rpg", "gold", "rpg-tracking", "rpg-anchored", "omd", "rmd", "spsa", "extremum-seeking", "gaussian"}) {
    for (const std::string policy : {"oldest", "all", "latest"}) {
      CAPTURE(method, policy);
      const Study study = study_of(kPlayers, {"methods.0.type=" + method, "methods.0.feedback=" + policy});
      for (const Slice& i : study.games[0].game->space().players()) CHECK(gap_to_trace(study, i) == 0);
    }
  }
  CHECK(gap_to_trace(study_of(kPlayers, {"game=kelly4.json", "methods.0.mirror=entropic"}), {1, 3, 6}) == 0);
}

TEST_CASE("a player follows the path of trace on sets with equalities") {
  const std::string start = "start=[[0.5, 0.5, 2], [1, 0, 1.5], [3, 1, 1]]";
  for (const std::string method : {"rpg", "rpg-tracking", "rmd"}) {
    const Study study = study_of(kEqualitiesStudy, {"methods.0.type=" + method, start});
    for (const Slice& i : study.games[0].game->space().players()) CHECK(gap_to_trace(study, i) == 0);
  }
  CHECK(gap_to_trace(study_of(kPlayers, {"game=routing.json", "methods.0.mirror=entropic"}), {1, 3, 6}) == 0);
}

TEST_CASE("a player follows the path of trace in a sampled finite game") {
  for (const std::string method : {"exp3", "tsallis-inf", "barrier", "rpg"}) {
    CAPTURE(method);
    const Study study =
        study_of(kPlayers, {R"(game={"type": "finite", "nfg": "inspection.nfg", "sampled": true})",
                            R"(methods=[{"type": ")" + method + R"("}])"});
    for (const Slice& i : study.games[0].game->space().players()) CHECK(gap_to_trace(study, i) == 0);
  }
}

TEST_CASE("an orthogonal or robust player follows the path of trace, across saves") {
  const std::string method = GENERATE(R"(methods=[{"type": "orthogonal"}])", R"(methods=[{"type": "robust"}])");
  for (const std::string policy : {"oldest", "all", "latest"}) {
    CAPTURE(policy);
    const Study study = study_of(kPlayers, {method, "methods.0.feedback=" + policy, "iterations=1500",
                                            "noise=1e-4", "delays.0.max=200"});
    for (const Slice& i : study.games[0].game->space().players()) CHECK(gap_to_trace(study, i) == 0);
  }
  const Study tied = study_of(kEqualitiesStudy, {method, "start=[[0.5, 0.5, 2], [1, 0, 1.5], [3, 1, 1]]"});
  for (const Slice& i : tied.games[0].game->space().players()) CHECK(gap_to_trace(tied, i) == 0);
  const Study large =
      study_of(kPlayers, {method, R"(game={"type": "thermal-random", "buildings": 130, "slots": 4})"});
  CHECK(gap_to_trace(large, large.games[0].game->space().players()[77]) == 0);
}

TEST_CASE("a bad ticket, cost or save is an error that leaves a player unchanged") {
  const Study study = study_of(kPlayers);
  Player player = player_of(study, 1);
  player.report(player.next_action().ticket, 1.5);
  player.next_action();
  const std::string before = player.save();
  const auto fault = [](const std::function<void()>& action) {
    return message_of<std::invalid_argument>(action);
  };
  check_holds(fault([&] { player.report(1, 2); }), {"ticket 1", "already"});
  check_holds(fault([&] { player.report(3, 2); }), {"ticket 3", "never issued"});
  check_holds(fault([&] { player.abandon(0); }), {"never issued"});
  check_holds(fault([&] { player.report(2, NAN); }), {"finite"});
  check_holds(fault([&] { player.report(2, HUGE_VAL); }), {"finite"});
  CHECK_FALSE(fault([&] { player.restore(before.substr(0, before.size() - 9)); }).empty());
  CHECK_FALSE(fault([&] { player.restore(player_of(study, 0).save()); }).empty());
  CHECK(player.save() == before);
  check_holds(fault([] {
                Player({make_simplex(2), builtins().method("two-point")});
              }),
              {"two-point", "Player"});
}

TEST_CASE("a player's caches do not grow when costs are given up") {
  Player player = player_of(study_of(kPlayers), 0);
  for (int k = 1; k <= 3000; ++k) {
    const std::uint64_t ticket = player.next_action().ticket;
    k % 3 == 0 ? player.abandon(ticket) : player.report(ticket, k % 7);
  }
  CHECK(player.save().size() < 600);
}

}  // namespace
}  // namespace nashlag::test
