// Games and studies from text, and their runs, inside the test's own process.
#pragma once

#include <functional>

#include "core/simulation/simulation.h"
#include "experiments/plan/results.h"
#include "experiments/read/study.h"
#include "tests/support/check.h"

namespace nashlag::test {

inline const std::filesystem::path kGames = NASHLAG_SOURCE "/experiments/games";
/// Inputs in the shapes of real exports and bug reports.
inline const std::filesystem::path kFaults = NASHLAG_SOURCE "/tests/data/faults";

/// Three players, each with another kind of set with equalities.
inline constexpr const char* kEqualitiesStudy = R"({"iterations": 300, "seeds": [9], "start": "random",
  "game": {"type": "log-quadratic", "target": [1, 0.5, 1.5, 2, 0, 1, 1, 2, 2],
    "matrix": [[1, 0, 0, 0, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0, 0, 0, 0], [0, 0, 1, 0, 0, 0, 0, 0, 0],
               [0, 0, 0, 1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 1, 0, 0, 0, 0], [0, 0, 0, 0, 0, 1, 0, 0, 0],
               [0, 0, 0, 0, 0, 0, 1, 0, 0], [0, 0, 0, 0, 0, 0, 0, 1, 0], [0, 0, 0, 0, 0, 0, 0, 0, 1]],
    "sets": [
      {"type": "simplex", "dimension": 3, "total": 3},
      {"type": "box", "lower": [0, 0, 0], "upper": [3, 0, 3], "equalities": {"rows": [[1, 1, 2]], "values": [4]}},
      {"type": "polytope", "rows": [[-1, 0, 0], [0, -1, 0], [0, 0, -1]], "bounds": [0, 0, 0],
       "equalities": {"rows": [[1, 1, 1], [0, 1, -1]], "values": [5, 0]}}]},
  "methods": [{"type": "rpg"}], "delays": [{"type": "uniform", "max": 12}]})";

struct HeardWarnings final : Listener {
  void warn(std::string_view message) override { text += message; }

  std::string text;
};

const Catalog& builtins();

/// Paths count from the shipped games.
Study study_of(const std::string& json, const std::vector<std::string>& overrides = {});
/// The message with which it is refused; empty if it is not.
std::string refusal_of(const std::string& json, const std::vector<std::string>& overrides);
/// `json` is an object, or a file name in quotes.
std::shared_ptr<const Game> game_of(const std::string& json);

/// The study's first cell, with a method type that is in no catalog.
Study with_method(const MethodType& type, Study study);

/// Fails the test unless the game has exactly one.
Equilibrium only_equilibrium(const Game& game);

std::vector<TraceStep> trace_of(const Study& study, const std::vector<std::size_t>& batch = {0},
                                std::size_t lane = 0);
Results run_all(const Study& study);
double median_distance(const Results& results, std::size_t cell);
RunResult run_with_distances(const Numbers& curve);
/// Every bit of a result.
std::string bytes_of(const RunResult& result);

inline bool plays_pure_strategies(const MethodType& type) {
  return type.name == "exp3" || type.name == "tsallis-inf";
}

/// Each shipped method on those of four games that suit it, with a step so large that play jumps about. The
/// rest of the study is `json`.
void on_every_jumping_study(const std::string& json,
                            const std::function<void(const Study&, const MethodType&)>& check);
void on_every_target(const std::function<void()>& check);

Numbers projected(const Set& set, const Numbers& point);

}  // namespace nashlag::test
