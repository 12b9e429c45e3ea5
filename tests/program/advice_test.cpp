// Here the message is the feature: it must name the true cause, and a sweep must not drown it.
#include <sstream>

#include "experiments/summary/problems.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

std::string advice_on(const Study& study) {
  std::string text;
  for (const std::string& problem : all_problems(answer_from(study.question, run_all(study), {}, 1)))
    text += problem + "\n";
  return text;
}

TEST_CASE("a method without a radius is not told that its radius is wrong") {
  const std::string advice = advice_on(study_of(R"({"iterations": 5000, "seeds": 8,
    "game": {"type": "finite", "payoffs": [[[3, 0], [5, 1]], [[3, 5], [0, 1]]], "sampled": true},
    "methods": [{"type": "exp3", "step": {"scale": 100}}]})"));
  check_holds(advice, {"the step is too large"});
  CHECK(advice.find("radius") == std::string::npos);
}

class Ascent final : public Learner {
 public:
  using Learner::Learner;

  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    scale_directions(feedback, gradient);
    for (Lanes& slope : gradient) slope = 0 - slope;
  }
};

TEST_CASE("gradient ascent is told to check its sign, and not to run longer") {
  Catalog catalog;
  catalog.add({.name = "ascent", .summary = "", .make = make_learner<Ascent>, .signal = Signal::kResidual},
              "1");
  const Sandbox box;
  const std::string advice = advice_on(read_study(
      box.path("study.json"),
      {"iterations=1e4", R"(methods=[{"type": "ascent"}])", R"(delays=[{"type": "none"}])"}, catalog));
  check_holds(advice, {"moves away", "sign"});
  CHECK((advice.find("hardly learns") == std::string::npos &&
         advice.find("more iterations") == std::string::npos));
}

TEST_CASE(
    "the cells of a sweep that fail are summed up in a few lines, and a map of their rates has every tile") {
  const Sandbox box;
  const std::string grid =
      R"("step": {"exponent": {"from": 0.3, "to": 1, "by": 0.1}}, "radius": {"scale": 0.4, "exponent": [0.1, 0.5, 0.9]})";
  const Outcome outcome = box.call(
      {"run", "study.json", "--out", "out", "--set", "iterations=6000", "--set",
       fmt::format(R"(methods=[{{"type": "rpg", {0}}}, {{"type": "gold", {0}}}])", grid), "--set",
       R"(figures=[{"name": "phase", "measure": "exponent", "x": "{step.exponent}", "y": "{radius.exponent}", "panel": "{method} {delay}"}])"});
  REQUIRE(outcome.status == 0);
  check_holds(outcome.err, {"of the 48 cells of rpg jump about", "of the 48 cells of gold jump about"});
  std::istringstream words(outcome.err);
  CHECK(std::distance(std::istream_iterator<std::string>(words), {}) < 200);
  const std::string script = box.read("out/figures/phase.gp");
  check_holds(script, {"value_log = 0", "value_low = -"});
}

}  // namespace
}  // namespace nashlag::test
