#include "experiments/summary/measures.h"
#include "experiments/sweep/sweep.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// Only a plain cost, which is undefined near one edge of the set.
class Fussy final : public Game {
 public:
  Fussy() : Game({make_box({0}, {4}), make_ball({{0, 0}, 1})}) {}

  double cost(std::size_t player, std::span<const double> x) const override {
    if (x[0] > 3.9) throw std::domain_error("too near the edge");
    return player == 0 ? std::pow(x[0] - 1 - x[1], 2) : std::pow(x[1] - 0.5, 2) + x[2] * x[2];
  }
};

TEST_CASE("a game with only a cost is solved and learned, and one that throws fails only its own runs") {
  const Sandbox box;
  Catalog catalog;
  catalog.add(GameType{"fussy", "", {}, [](const Input&) { return std::make_unique<Fussy>(); }});
  const Study study =
      read_study(box.path("study.json"),
                 {R"(game={"type": "fussy"})", R"(methods=[{"type": "rpg", "step": {"scale": [3, 1e6]}}])",
                  R"(delays=[{"type": "none"}])", "seeds=3", "iterations=2e4"},
                 catalog);
  CHECK(largest_gap(study.games[0].solution.equilibria.at(0).point, {1.5, 0.5, 0}) < 1e-6);
  const Results results =
      run_sweep(study, {.out = box.path("out"), .resources = {1, 1e9}, .report = false}).grid.results;
  for (std::size_t run = 0; run < 6; ++run) CHECK(healthy(results.runs[run].get()) == (run < 3));
  CHECK(median_distance(results, 0) < 0.02);
}

TEST_CASE("a name cannot be registered twice") {
  check_holds(message_of<std::invalid_argument>([] { Catalog().add(builtins().method("rpg")); }),
              {"rpg", "taken"});
}

TEST_CASE("a program keeps a name that a later release took for a built-in method") {
  MethodType own = builtins().method("gold");
  own.name = "orthogonal";
  Catalog catalog;
  CHECK(catalog.code_of_method("orthogonal").empty());
  CHECK(catalog.add(own).method("orthogonal").summary == own.summary);
  CHECK_FALSE(catalog.code_of_method("orthogonal").empty());
  check_holds(message_of<std::invalid_argument>([&] { catalog.add(own); }), {"orthogonal", "taken"});
}

}  // namespace
}  // namespace nashlag::test
