#include "nashlag/player.h"
#include "tests/support/resuming.h"

namespace nashlag::test {
namespace {

constexpr const char* kRobustStudy = R"({"game": "mixed-sets.json", "iterations": 2e4, "seeds": 3,
  "methods": [{"type": "robust"}], "delays": [{"type": "uniform", "max": 20}]})";

double robust_ends_at(const std::vector<std::string>& overrides, std::string_view measure = kDistance) {
  Numbers ends;
  run_all(study_of(kRobustStudy, overrides)).visit(0, [&](const RunResult* run) {
    ends.push_back(run->last(measure));
  });
  return std::ranges::max(ends);
}

TEST_CASE("robust converges on every kind of set, on log utilities, and where gradient play circles") {
  for (const std::string game :
       {"mixed-sets", "power-market", "routing", "kelly4", "log-utility", "river-basin-shared"}) {
    CAPTURE(game);
    CHECK(robust_ends_at({"game=" + game + ".json"}) < 1e-4);
  }
  CHECK(robust_ends_at({"game=skew.json", "iterations=1e5"}) < 1e-4);
  CHECK(median_distance(run_all(study_of(kEqualitiesStudy, {"methods.0.type=robust", "iterations=3e4"})), 0) <
        1e-4);
}

TEST_CASE("robust reaches an equilibrium on a kink") {
  for (const std::string delay : {R"({"type": "none"})", R"({"type": "uniform", "max": 100})"})
    CHECK(robust_ends_at({"game=fused-kink.json", "iterations=1e5", "delays=[" + delay + "]"}) < 1e-2);
}

TEST_CASE("robust recovers from a start at which a gradient is 0, and stays at an equilibrium") {
  CHECK(robust_ends_at({"game=network-cournot.json"}) < 1e-6);
  CHECK(robust_ends_at({"game=rock-paper-scissors.json"}) < 1e-4);
}

TEST_CASE("under noise, robust plays nearer by default, and learns a nearer point if it aims at that") {
  const std::vector<std::string> playing = {"game=power-market.json", "noise=0.001", "noise_unit=spread",
                                            "iterations=5e4"};
  std::vector<std::string> estimating = playing;
  estimating.emplace_back("methods.0.aim=estimate");
  CHECK(robust_ends_at(estimating, kBaseDistance) < 1e-3);
  CHECK(robust_ends_at(estimating) > 0.02);
  CHECK(robust_ends_at(playing) < robust_ends_at(estimating) / 4);
  CHECK(robust_ends_at(playing, kBaseDistance) > robust_ends_at(estimating, kBaseDistance));
}

TEST_CASE("runs of robust with both aims share a batch, and keep the bits that they have alone") {
  check_repeatable(study_of(kRobustStudy, {"iterations=2000", "seeds=1", "noise=0.01",
                                           R"(methods.+={"type": "robust", "aim": "estimate"})"}));
}

TEST_CASE("robust learns beside other methods and clocks, with lost costs, under drift, and in a crowd") {
  const std::string with = R"(methods=[{"type": "by-player", "each": [{"type": "robust"}, )";
  CHECK(robust_ends_at({with + R"({"type": "fixed"}]}])"}) < 1e-6);
  CHECK(robust_ends_at({with + R"({"type": "rpg", "radius": {"max": 0.2}}]}])"}) < 0.05);
  CHECK(robust_ends_at({with + R"({"type": "robust", "every": 3}]}])"}) < 0.05);
  CHECK(robust_ends_at({"methods.0.awake=0.5"}) < 0.05);
  CHECK(robust_ends_at({"delays.0.loss=0.2"}) < 0.05);
  CHECK(robust_ends_at({R"(game={"file": "power-market.json",
    "drift": [{"key": "intercept", "type": "sine", "mean": 180, "amplitude": 40, "period": 2e4}]})"}) < 0.05);
  const std::string crowd = R"(game={"type": "thermal-random", "buildings": 70, "slots": 4})";
  CHECK(robust_ends_at({crowd, "iterations=5000"}) < robust_ends_at({crowd, "iterations=1"}) / 3);
}

TEST_CASE("robust takes the same path whatever the units of each coordinate and each cost") {
  const auto path = [](double length, double money, const std::string& noise) {
    return trace_of(study_of(
        kRobustStudy,
        {"iterations=3000", "seeds=1", "noise=" + noise, "noise_unit=spread",
         fmt::format(
             R"json(game={{"type": "formula", "players": 2, "constants": {{"unit": [{0}, 1], "money": [{1}, 1]}},
          "sets": [{{"type": "box", "lower": [0, 0], "upper": [{0}, 1]}}, {{"type": "box", "lower": [0, 0], "upper": [1, 1]}}],
          "define": {{"y": "[x[j][0] / unit[j] for j in range(N)]"}},
          "cost": "money[i] * (y[i] * (y[0] + y[1] - 1.2 + 0.3 * i) + (x[i][1] - y[i] - 0.7) ** 2)"}})json",
             length, money)}));
  };
  for (const std::string noise : {"0", "0.01"}) {
    const std::vector<TraceStep> plain = path(1, 1, noise);
    for (const auto& [length, money] : {std::pair(0x1p20, 0x1p-40), {0x1p-20, 0x1p40}}) {
      std::vector<TraceStep> scaled = path(length, money, noise);
      for (std::size_t t = 0; t < plain.size(); t += 50) {
        scaled[t].played[0] /= length;
        CHECK(largest_gap(scaled[t].played, plain[t].played) < 1e-9);
      }
    }
  }
}

TEST_CASE("a run of robust has the same bits alone, in a batch, resumed, and on every target") {
  const Study study = study_of(
      kRobustStudy,
      {"iterations=2000", "seeds=1", "noise=[0, 0.01]", "start=random",
       R"(delays=[{"type": "none"}, {"type": "uniform", "max": 200}, {"type": "constant", "value": 7, "loss": 0.4}])"});
  check_repeatable(study);
  const std::vector<std::size_t> noisy = {1};
  const std::string bytes = bytes_of(run_batch(study.batch_of(noisy))[0]);
  on_every_target([&] { CHECK((bytes_of(run_batch(study.batch_of(noisy))[0]) == bytes)); });
}

TEST_CASE("robust plays inside the sets, at both radii") {
  for (const std::string game : {"mixed-sets", "kelly4", "thermal6", "vehicle-charging"}) {
    const Study study = study_of(kRobustStudy, {"game=" + game + ".json", "iterations=3000", "seeds=1",
                                                "noise=0.01", "noise_unit=spread", "methods.0.aim=estimate"});
    const Space& space = study.games[0].game->space();
    double depth = HUGE_VAL;
    for (const TraceStep& step : trace_of(study)) {
      for (const Slice& i : space.players())
        depth =
            std::min(depth, space.sets()[i.index]->depth(std::span(step.played).subspan(i.first, i.size())));
    }
    CAPTURE(game);
    CHECK(depth > -1e-12);
  }
}

TEST_CASE("robust has nothing to tune, and says what it needs") {
  CHECK_FALSE(can_be_tuned(study_of(kRobustStudy).plan.factors[kMethod][0]));
  check_holds(refusal_of(kRobustStudy, {"methods.0.aim=estimates"}), {"methods.0.aim", "\"estimate\""});
  check_holds(refusal_of(kRobustStudy, {"methods.0.step.scale=1"}), {"robust takes no step"});
  check_holds(message_of<std::invalid_argument>(
                  [] { Player({.set = make_box({0}, {1}), .method = builtins().method("robust")}); }),
              {"PlayerOptions::dimensions"});
}

}  // namespace
}  // namespace nashlag::test
