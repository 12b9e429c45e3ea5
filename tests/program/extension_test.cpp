#include "experiments/summary/measures.h"
#include "experiments/sweep/sweep.h"
#include "tests/support/own_method.h"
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

TEST_CASE("a run that threw is computed again, and a fault of the machine is not stored at all") {
  const Sandbox box;
  std::function<void()> trouble;
  Catalog catalog;
  catalog.add(method_with([&](const Meddler&, const Round&, const Query&) { trouble(); }));
  const auto failures = [&] {
    const Study study =
        read_study(box.path("study.json"),
                   {R"(methods=[{"type": "meddler"}, {"type": "rpg"}])", "iterations=20"}, catalog);
    const Results results =
        run_sweep(study, {.out = box.path("out"), .resources = {1, 1e9}, .report = false}).grid.results;
    return std::ranges::count(results.runs.notes(), Failure::kException, &RunResults::Note::failure);
  };
  trouble = [] { throw std::system_error(std::make_error_code(std::errc::too_many_files_open)); };
  check_holds(message_of<std::runtime_error>(failures), {"Too many open files"});
  CHECK(box.stored_runs("out") <= 10);
  trouble = [] { throw std::runtime_error("the simulator is down"); };
  CHECK(failures() == 10);
  trouble = [] {};
  CHECK(failures() == 0);
  REQUIRE(box.call({"merge", "out", "--no-report", "--out", "merged"}).status == 0);
  CHECK(box.csv("merged/runs.csv").at(0).at("status") == "ok");
}

}  // namespace
}  // namespace nashlag::test
