#include <fmt/format.h>

#include <numeric>

#include "nashlag/player.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

constexpr const char* kStudy = R"({"game": "mixed-sets.json", "iterations": 2e4, "seeds": 3, "start": "random",
  "methods": [{"type": "orthogonal"}], "delays": [{"type": "uniform", "max": 20}]})";

double distance_with(const std::vector<std::string>& overrides) {
  return median_distance(run_all(study_of(kStudy, overrides)), 0);
}

TEST_CASE("orthogonal plays unit directions that are orthogonal over a period, as trace shows them") {
  const Study study = study_of(kStudy, {"iterations=64", "seeds=1"});
  const Space& space = study.games[0].game->space();
  const std::vector<TraceStep> steps = trace_of(study);
  for (const Slice& i : space.players()) {
    const double r = space.sets()[i.index]->inner_ball().radius;
    for (std::size_t a = i.first; a < i.last; ++a) {
      for (const TraceStep& step : steps) {
        const double expected = step.x[a] + 0.1 * (space.centre()[a] - step.x[a] + r * step.direction[a]);
        CHECK(std::abs(step.played[a] - expected) < 1e-14);
      }
      for (std::size_t b = 0; b < space.dimension(); ++b) {
        double product = 0;
        for (std::size_t t = 0; t < 32; ++t) product += steps[t].direction[a] * steps[t].direction[b];
        CHECK(std::abs(product - (a == b ? 32.0 / static_cast<double>(i.size()) : 0)) < 1e-13);
      }
      CHECK(steps[37].direction[a] == -steps[5].direction[a]);
    }
  }
}

TEST_CASE("orthogonal converges on every kind of set, in natural units, and where gradient play circles") {
  for (const std::string game : {"mixed-sets", "oligopoly5", "routing", "vehicle-charging", "tullock", "skew",
                                 "rock-paper-scissors", "river-basin"}) {
    CAPTURE(game);
    CHECK(distance_with({"game=" + game + ".json"}) < 1e-5);
  }
  CHECK(median_distance(run_all(study_of(kEqualitiesStudy, {"methods.0.type=orthogonal", "iterations=2e4"})),
                        0) < 1e-5);
}

TEST_CASE("orthogonal converges under every kind of delay, and under loss") {
  for (const std::string delay :
       {R"({"type": "none"})", R"({"type": "constant", "value": 300})", R"({"type": "uniform", "max": 300})",
        R"({"type": "power", "scale": 2, "exponent": 0.5, "heterogeneous": true})",
        R"({"type": "geometric", "mean": 50})", R"({"type": "pareto", "scale": 20, "shape": 0.5})",
        R"({"type": "measured", "values": [0, 1, 2, 900]})", R"({"type": "none", "loss": 0.7})",
        R"({"type": "by-player", "each": [{"type": "none"}, {"type": "constant", "value": 200}]})"}) {
    CAPTURE(delay);
    CHECK(distance_with({"delays=[" + delay + "]", "iterations=4e4"}) < 1e-5);
  }
}

TEST_CASE("orthogonal finds the noise by itself, with and without loss, and rounding too") {
  for (const std::string loss : {"0", "0.3"}) {
    const double faint = distance_with({"noise=1e-6", "delays.0.loss=" + loss});
    const double loud = distance_with({"noise=1e-2", "delays.0.loss=" + loss});
    CHECK(faint < 2e-3);
    CHECK(loud < 0.1);
    CHECK(loud > 10 * faint);
  }
  CHECK(distance_with({"cost_offset=1e9"}) < 2e-3);
}

TEST_CASE("orthogonal recovers from a start that is ten orders steeper than the equilibrium") {
  CHECK(distance_with(
            {R"(game={"type": "formula", "players": 2, "sets": {"type": "box", "lower": [0.001], "upper": [50]},
    "cost": "exp(x[i]) - 3 * log(x[i]) + x[i] * x[1 - i]"})",
             "start=25"}) < 1e-4);
}

constexpr const char* kDuopolyInUnits = R"json(game={"type": "formula", "players": 2,
  "constants": {"unit": [1, 1], "money": [1, 1]}, "define": {"y": "[x[j] / unit[j] for j in range(N)]"},
  "sets": [{"type": "box", "lower": [0], "upper": [1]}, {"type": "box", "lower": [0], "upper": [1]}],
  "cost": "money[i] * y[i] * (y[0] + y[1] - 1.2 + 0.3 * i)"})json";

TEST_CASE("orthogonal takes the same path whatever the units of each player's costs and actions") {
  const auto path = [](double length, double money) {
    return trace_of(study_of(
        kStudy, {"iterations=3000", "seeds=1", "delays.0.loss=0.1", kDuopolyInUnits,
                 fmt::format("game.constants.unit.0={}", length), fmt::format("game.sets.0.upper.0={}", length),
                 fmt::format("game.constants.money.0={}", money)}));
  };
  const std::vector<TraceStep> plain = path(1, 1);
  for (const auto& [length, money] : {std::pair(0x1p20, 0x1p-60), {0x1p-20, 0x1p80}}) {
    const std::vector<TraceStep> scaled = path(length, money);
    for (std::size_t t = 0; t < plain.size(); t += 50)
      CHECK(Numbers{scaled[t].played[0] / length, scaled[t].played[1]} == plain[t].played);
  }
}

TEST_CASE("a run of orthogonal has the same bits alone, beside other delays, and on every target") {
  const Study study = study_of(
      kStudy,
      {"iterations=3000", "seeds=1", "noise=[0, 0.001]",
       R"(delays=[{"type": "none"}, {"type": "uniform", "max": 400}, {"type": "pareto", "scale": 30, "shape": 0.7},
               {"type": "constant", "value": 70, "loss": 0.4}])"});
  std::vector<std::size_t> all(kLanes);
  std::iota(all.begin(), all.end(), 0);
  const std::vector<RunResult> together = run_batch(study.batch_of(all));
  on_every_target([&] {
    for (const std::size_t run : all)
      CHECK((bytes_of(run_batch(study.batch_of(std::vector{run}))[0]) == bytes_of(together[run])));
  });
}

TEST_CASE("in a game too large for a column each, orthogonal draws its signs from the seed, and still learns") {
  const Study study =
      study_of(R"({"game": {"type": "thermal-random", "buildings": 130, "slots": 4}, "iterations": 5000,
    "seeds": 2, "methods": [{"type": "orthogonal"}, {"type": "rpg"}]})");
  const Results results = run_all(study);
  CHECK(median_distance(results, 0) < median_distance(results, 1) / 2);
  CHECK(results.runs[0]->last(kDistance) != results.runs[1]->last(kDistance));
}

Player lone_player() {
  return Player(
      {.set = make_box({0, 0}, {1, 1}), .method = builtins().method("orthogonal"), .dimensions = {2}});
}

double bowl(const Numbers& x) { return 5 + (x[0] - 0.2) * (x[0] - 0.2) + 3 * (x[1] - 0.7) * (x[1] - 0.7); }

TEST_CASE("an orthogonal player copes with costs that are rounded, as to single precision") {
  for (const double quantum : {0x1p-21, 1e-4}) {
    Player player = lone_player();
    for (int k = 0; k < 8000; ++k) {
      const Player::Action action = player.next_action();
      player.report(action.ticket, std::round(bowl(action.point) / quantum) * quantum);
    }
    CHECK(largest_gap(player.position(), {0.2, 0.7}) < std::sqrt(quantum));
  }
}

TEST_CASE("an orthogonal player catches up after an outage, and its state stays bounded") {
  PlayerOptions options{
      .set = make_box({0, 0}, {1, 1}), .method = builtins().method("orthogonal"), .dimensions = {2}};
  options.settings = options.method.defaults();
  options.settings->feedback = FeedbackPolicy::kAll;
  Player player(options);
  std::vector<Player::Action> withheld;
  std::vector<std::size_t> sizes;
  for (int k = 1; k <= 8000; ++k) {
    withheld.push_back(player.next_action());
    if (k > 100 && k < 3000) continue;
    for (const Player::Action& action : std::exchange(withheld, {}))
      player.report(action.ticket, bowl(action.point));
    if (k % 4000 == 0) sizes.push_back(player.save().size());
  }
  CHECK(largest_gap(player.position(), {0.2, 0.7}) < 1e-6);
  CHECK(sizes[1] == sizes[0]);
}

TEST_CASE("orthogonal says what it needs, and what it does not take") {
  check_holds(message_of<std::invalid_argument>(
                  [] { Player({.set = make_box({0}, {1}), .method = builtins().method("orthogonal")}); }),
              {"PlayerOptions::dimensions"});
  for (const std::string key : {"step", "radius"}) {
    check_holds(message_of<InputError>([&] { study_of(kStudy, {"methods.0." + key + ".scale=1"}); }),
                {"study.json", "orthogonal takes no " + key});
  }
}

}  // namespace
}  // namespace nashlag::test
