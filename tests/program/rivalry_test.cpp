// The keys that a league over unlike games needs.
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

TEST_CASE("the best partner overall is the best cell of all the methods that match") {
  const Sandbox box;
  const auto claim = [](const std::string& over) {
    return R"({"says": "leads", "measure": "distance", "of": {"method": "robust", "delay": "uniform 20"}, "below": 1, "over": )" +
           over + "}";
  };
  const Words robust = {"--set", R"(methods.+={"type": "robust"})", "--set"};
  REQUIRE(
      box.run("out", robust + Words{"claims=[" + claim(R"({"method": {"not": "robust"}, "best": "overall"})") +
                                    "," + claim(R"({"method": "rpg", "best": true})") + "," +
                                    claim(R"({"method": "gold"})") + "]"})
          .status == 0);
  std::vector<CsvRecord> claims = box.csv("out/claims.csv");
  CHECK(claims[0]["value"] == claims[1]["value"]);
  CHECK(std::stod(claims[0]["value"]) > std::stod(claims[2]["value"]));
  check_holds(box.run("bad", robust + Words{"claims=[" + claim(R"({"best": "overall"})") + "]"}).err,
              {"over.best", "itself"});
  check_holds(
      box.run("bad", robust + Words{"claims=[" + claim(R"({"method": "rpg", "best": "all"})") + "]"}).err,
      {"over.best", "overall"});
  check_holds(
      box.run("bad",
              {"--set",
               R"(claims=[{"says": "x", "measure": "distance", "of": {"best": "overall"}, "below": 1}])"})
          .err,
      {"of.best", "partner"});
}

TEST_CASE("the first stage of tuning can skip measures, which the fresh seeds still have") {
  const Sandbox box;
  const Words asked = {"--set", R"(measures=["regret", "social_cost"])", "--set",
                       R"(claims=[{"says": "small", "measure": "regret", "below": 1}])", "--set"};
  REQUIRE(box.run("all", asked + Words{R"(tune={"seeds": 6})"}).status == 0);
  REQUIRE(box.run("out", asked + Words{R"(tune={"seeds": 6, "skip": ["regret"]})"}).status == 0);
  CsvRecord run = box.csv("out/runs.csv")[0];
  CHECK_FALSE(run.contains("regret"));
  CHECK(run["social_cost"] == box.csv("all/runs.csv")[0]["social_cost"]);
  CHECK(box.csv("out/tuned.csv") == box.csv("all/tuned.csv"));
  REQUIRE(box.call({"report", "out"}).status == 0);
  CHECK((box.read("out/claims.csv") == box.read("all/claims.csv")));
  const auto refusal = [](const std::string& tune) { return refusal_of(kSmallStudy, {"tune=" + tune}); };
  check_holds(refusal(R"({"skip": ["distance"]})"), {"tune.skip", "every run"});
  check_holds(refusal(R"({"skip": ["regrt"]})"), {"tune.skip", "regret"});
  check_holds(refusal(R"({"by": "regret", "skip": ["regret"]})"), {"tune.skip", "first stage"});
}

TEST_CASE("an entry that names a game file can add drift and shared limits, and errors name the entry") {
  const auto key_of = [](const std::string& game) {
    return study_of(kSmallStudy, {"game=" + game}).plan.cells[0].key;
  };
  const std::string more =
      R"("shared": ["sum(x) <= 2000"], "drift": [{"key": "slope", "type": "linear", "from": 0.04, "to": 0.05}]})";
  CHECK(
      key_of(R"({"file": "power-market.json", )" + more) ==
      key_of(
          R"({"type": "cournot", "intercept": 180, "slope": 0.04, "costs": [20, 25, 32, 40, 48, 55, 70, 95], "capacity": 900, )" +
          more));
  CHECK(study_of(kSmallStudy,
                 {R"(game={"file": "power-market.json", )" + more, R"(vary={"game.drift.0.to": [0.05, 0.06]})"})
            .games.size() == 2);
  check_holds(refusal_of(kSmallStudy, {R"(game={"file": "power-market.json", "shared": ["sum(y) <= 1"]})"}),
              {"study.json", "game.shared"});
  check_holds(refusal_of(kSmallStudy, {R"(game={"file": "power-market.json", "drift": [{"key": "slop"}]})"}),
              {"study.json", "game.drift"});
}

TEST_CASE("under noise, robust plays within 1.5 times of tuned extremum-seeking", "[long]") {
  const Sandbox box;
  box.write("study.json", R"({"iterations": 1e5, "seeds": 4, "noise": 0.01, "noise_unit": "spread",
    "game": {"type": "oligopoly", "demand": 5000, "elasticity": 1.1, "scale": 0.2, "costs": [10, 8, 6, 4, 2],
             "beta": [1.2, 1.1, 1, 0.9, 0.8], "lower": 1, "upper": 100},
    "delays": [{"type": "constant", "value": 10}], "tune": {"budget": 36, "seeds": 8, "by": "distance_tail"},
    "methods": [{"type": "robust"}, {"type": "extremum-seeking", "step": {"exponent": 0.9}, "radius": {"exponent": 0.25}}]})");
  REQUIRE(box.run("out").status == 0);
  const std::vector<CsvRecord> tuned = box.csv("out/tuned.csv");
  CHECK(std::stod(tuned.at(0).at("score")) < 1.5 * std::stod(tuned.at(1).at("score")));
}

}  // namespace
}  // namespace nashlag::test
