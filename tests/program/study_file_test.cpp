#include "experiments/read/text_file.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

std::string refusal(const Words& overrides) {
  return message_of<InputError>([&] { study_of(kSmallStudy, overrides); });
}

TEST_CASE("a bad value is refused with the file, the key, the value and the rule") {
  const std::vector<std::pair<std::string, Words>> cases = {
      {"iterations=2.7", {"study.json: iterations = 2.7", "whole number"}},
      {"seeds=-1", {"seeds = -1", "whole number from 1"}},
      {"seeds=[1,2,1]", {"seeds", "1 appears twice"}},
      {"itertions=5", {"itertions", "did you mean \"iterations\""}},
      {"methods.0.type=rgp", {"methods.0.type", "did you mean \"rpg\""}},
      {"methods.1.step.scale=[1,0]", {"methods.1.step.scale.1 = 0", "above 0"}},
      {R"(methods.0.step.scale={"from":2,"to":1,"by":1})", {"methods.0.step.scale", "empty"}},
      {R"(methods.0={"type":"barrier","mirror":"entropic"})", {"barrier", "entropic"}},
      {"delays.0.loss=1.5", {"delays.0.loss = 1.5", "at most 1"}},
      {"delays.0.max=-1", {"delays.0.max = -1", "at least 0"}},
      {"game.capacity=[1,2,3]", {"game.capacity", "must have length 2"}},
      {"game.capacity=[1,0]", {"player 1", "no interior"}},
      {"game=missing.json", {"game", "there is no file"}},
      {"start=7", {"start = 7", "player 0"}},
      {R"(name="a\u0000b")", {"name = ", "none of them zero"}},
      {"noise=true", {"noise = true", "number"}},
      {"methods.5.type=rpg", {"--set methods.5.type", "list of 2"}}};
  for (const auto& [assignment, parts] : cases) check_holds(refusal({assignment}), parts);
}

TEST_CASE("a bad building is refused by its number") {
  const std::string game =
      R"(game={"type": "thermal", "energy_price": [1, 2], "peak_price": 1, "smoothing": 1, "cliques": [[0]],
    "buildings": [{"a": 0.5, "b": 1, "y_min": 1, "y_max": 3, "x_max": 5, "lambda": 0.1}]})";
  CHECK(refusal({game}).empty());
  check_holds(refusal({game, "game.cliques=[[0,1]]"}), {"game.cliques.0.1 = 1", "from 0 to 0"});
  check_holds(refusal({game, "game.buildings.0.x_max=0.5"}), {"building 0", "empty"});
  check_holds(refusal({game, "game.buildings.0.y_max=1"}), {"building 0", "no interior"});
  check_holds(refusal({game, R"(game.buildings.0.ball={"centre":[2,1],"radius":2})"}),
              {"building 0", "inside the set"});
}

TEST_CASE("bad syntax gives its line and column, and a repeated key its path") {
  check_holds(message_of<InputError>([] { study_of("{\n  \"é\": 1,,\n}"); }),
              {"study.json: line 2, column 10"});
  check_holds(message_of<InputError>([] { study_of(R"({"methods": [{"type": "rpg", "type": "gold"}]})"); }),
              {"methods.0.type appears twice"});
}

TEST_CASE("a study past a limit is refused by the limit's name") {
  check_holds(refusal({R"(methods.0.step.scale={"from":1,"to":1e15,"by":1})"}), {"limit of 250000 cells"});
  check_holds(refusal({R"(noise={"from":0,"to":600,"by":1})", R"(cost_offset={"from":0,"to":600,"by":1})"}),
              {"limit of 250000 cells"});
  check_holds(refusal({"seeds=1e9"}), {"limit of 10000000 runs"});
  check_holds(message_of<InputError>([] { study_of(std::string(100'000, '[')); }), {"limit on nesting"});
  check_holds(message_of<InputError>([] { read_text_file("/dev/zero"); }), {"limit on file size"});
  const Sandbox box;
  const Outcome outcome =
      box.run("out", {"--set", "iterations=1e9", "--set", "delays.1.exponent=0.99", "--memory", "1G"});
  CHECK(outcome.status == 2);
  check_holds(outcome.err, {"memory limit of 1.0 GB"});
  CHECK_FALSE(box.has("out"));
}

TEST_CASE("a range is decimal, with both ends, and printed as typed") {
  const Plan plan = study_of(kSmallStudy, {R"(noise={"from":0.1,"to":0.7,"by":0.1})", "iterations=1e6"}).plan;
  Words noises;
  for (const Level& level : plan.factors[kObservation]) noises.push_back(level.fields[0].text);
  CHECK(noises == Words{"0.1", "0.2", "0.3", "0.4", "0.5", "0.6", "0.7"});
  CHECK(plan.cells.size() == 56);
  CHECK(plan.recorded.back() == 1'000'000);
}

TEST_CASE("comments, a byte-order mark, CRLF, UTF-16 and a locale change nothing") {
  const Sandbox box;
  REQUIRE(box.run("clean").status == 0);
  std::string windows = "// a note\r\n/* and\r\nanother */";
  for (const char c : std::string_view(kSmallStudy)) windows += c == '\n' ? "\r\n" : std::string(1, c);
  std::string wide = "\xFF\xFE";
  for (const char c : windows) wide += {c, '\0'};
  for (const std::string& text : {"\xEF\xBB\xBF" + windows, wide}) {
    box.write("study.json", text);
    REQUIRE(box.call(Sandbox::run_words("other"), {"env", "LC_ALL=de_DE.UTF-8"}).status == 0);
    CHECK((box.tables("other") == box.tables("clean")));
  }
}

TEST_CASE("a study that is not UTF-8 is read as Windows-1252, with a warning") {
  const Sandbox box;
  box.write("study.json", "{\"name\": \"caf\xE9\", " + std::string(kSmallStudy).substr(1));
  check_holds(box.run("out").err, {"read as Windows-1252", "café: done"});
}

TEST_CASE("games and measured delays without labels get names of their own") {
  const std::string game = R"({"type": "thermal-random", "buildings": 2, "slots": 1)";
  const Plan plan =
      study_of(
          kSmallStudy,
          {fmt::format(
               R"(game=[{0}}}, {0}, "seed": 1}}, {0}, "label": "thermal-random 2"}}, "skew.json", "./skew.json"])",
               game),
           R"(delays=[{"type": "measured", "values": [1]}, {"type": "measured", "values": [2]}])"})
          .plan;
  Words labels;
  for (const Factor factor : {kGame, kDelay}) {
    for (const Level& level : plan.factors[factor]) labels.push_back(level.label);
  }
  CHECK(labels == Words{"thermal-random", "thermal-random 3", "thermal-random 2", "skew", "skew 2", "measured",
                        "measured 2"});
}

TEST_CASE("a start outside its set is refused in small units too") {
  check_holds(refusal({"game.capacity=1e-14", "start=5e-13"}), {"must be feasible"});
  CHECK(refusal({"game.capacity=1e-14", "start=1e-14"}).empty());
}

TEST_CASE("the resolved study runs by itself to the same results") {
  const Study study =
      study_of(kSmallStudy, {"game=thermal20.json", R"(delays.0={"type":"measured","values":[1,2]})"});
  CHECK(read_study(study.plan.study, "elsewhere/resolved.json", {}, builtins()).plan.fingerprint() ==
        study.plan.fingerprint());
}

}  // namespace
}  // namespace nashlag::test
