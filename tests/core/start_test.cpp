#include <set>

#include "core/random/streams.h"
#include "core/sets/chain.h"
#include "experiments/common/json.h"
#include "tests/support/own_method.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

constexpr const char* kRandomStarts =
    R"({"game": "mixed-sets.json", "iterations": 50, "seeds": 8, "start": "random",
  "methods": [{"type": "rpg", "radius": {"max": 0.2}}, {"type": "first-order"}]})";

TEST_CASE("a random start follows from the seed alone") {
  const Study study = study_of(kRandomStarts);
  std::set<Numbers> starts;
  for (std::size_t seed = 0; seed < 8; ++seed) {
    const Numbers start = trace_of(study, {0, 1, 2, 3, 4, 5, 6, 7}, seed)[0].x;
    CHECK(trace_of(study, {8 + seed})[0].x == start);
    starts.insert(start);
  }
  CHECK(starts.size() == 8);
  CHECK(study.plan.cells[0].key != study_of(kRandomStarts, {"start=0.1"}).plan.cells[0].key);
  check_holds(message_of<InputError>([] { study_of(kRandomStarts, {"start=rand"}); }), {"start", "\"random\""});
}

TEST_CASE("random points are uniform in every kind of set") {
  struct Case {
    SetPtr set;
    double below;  ///< For the first coordinate.
    double share;
  };
  const std::vector<Numbers> triangle = {{-1, 0}, {0, -1}, {1, 1}};
  Sequence random(1, Purpose::kInstance);
  for (const auto& [set, below, share] : std::vector<Case>{
           {make_box({2, 0}, {6, 1e6}), 3, 0.25},
           {make_ball({{1, 0, 0}, 2}), 0, 5.0 / 32},
           {make_simplex(2), 0.5, 0.75},
           {make_polytope(triangle, {0, 0, 1}), 0.5, 0.75},
           {std::make_shared<ChainSet>(Chain{1, 1, {-1, -1}, {1, 1}}, std::nullopt), 0.5, 0.75},
           {make_flat_simplex(3, 2), 1, 0.75},
           {make_flat_polytope({{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}, {0, 0, 0}, {{{1, 1, 1}}, {2}}), 1,
            0.75}}) {
    double count = 0;
    double depth = HUGE_VAL;
    for (int draw = 0; draw < 4000; ++draw) {
      const Numbers point = set->random_point(random);
      count += point[0] < below ? 1 : 0;
      depth = std::min(depth, set->depth(point));
    }
    CAPTURE(set->type(), set->dimension());
    CHECK(std::abs(count / 4000 - share) < 0.03);
    CHECK(depth > 0);
  }
}

TEST_CASE("a method that reads its setup's start is given each run's own") {
  Catalog catalog;
  MethodType type = method_with([](const Meddler&, const Round&, const Query&) {});
  std::size_t made = 0;
  type.make = [&made, make = type.make](const LearnerSetup& setup) {
    std::unique_ptr<Learner> learner = make(setup);
    for (std::size_t lane = 0; lane < kLanes; ++lane) CHECK(learner->position()[0][lane] == setup.start[0]);
    ++made;
    return learner;
  };
  catalog.add(type);
  run_all(read_study(parse_json(kRandomStarts, ""), kGames / "study.json",
                     {R"(methods=[{"type": "meddler", "radius": {"max": [0.1, 0.2]}}])"}, catalog));
  CHECK(made == 8);
}

}  // namespace
}  // namespace nashlag::test
