#include <fmt/ranges.h>

#include "experiments/common/json.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

const std::vector<std::string> kLaws = {R"({"type": "power", "scale": 2, "exponent": 0.5})",
                                        R"({"type": "uniform", "max": 7, "loss": 0.2})",
                                        R"({"type": "geometric", "mean": 3})"};

/// 29 players make two teams, and the second does not start at the head of the list.
Study study_with(const std::string& delays) {
  return study_of(
      R"({"game": {"type": "cournot-random", "firms": 29, "intercept": 2, "slope": 0.1, "capacity": 1},
                      "iterations": 60, "methods": [{"type": "rpg"}]})",
      {"delays=[" + delays + "]"});
}

std::string by_player(const std::vector<std::string>& each, const std::string& more = "") {
  return fmt::format(R"({{"type": "by-player", {}"each": [{}]}})", more, fmt::join(each, ", "));
}

TEST_CASE("each player meets the delays that it would if all had its entry") {
  const std::vector<TraceStep> mixed =
      trace_of(study_with(by_player({kLaws[0], kLaws[1], kLaws[2], kLaws[1]})));
  for (std::size_t entry = 0; entry < 4; ++entry) {
    const std::vector<TraceStep> alike = trace_of(study_with(kLaws[entry == 3 ? 1 : entry]));
    for (std::size_t k = 0; k < mixed.size(); ++k) {
      for (std::size_t i = entry; i < 29; i += 4)
        REQUIRE(std::pair(mixed[k].delay[i], mixed[k].used[i]) ==
                std::pair(alike[k].delay[i], alike[k].used[i]));
    }
  }
}

TEST_CASE("the theorem covers players whose delays differ only if those are bounded") {
  const auto cell = [](const std::vector<std::string>& each) {
    return study_with(by_player(each)).plan.cells[0];
  };
  const std::string none = R"({"type": "none"})";
  CHECK(cell({none, R"({"type": "constant", "value": 9})"}).coverage == Coverage::kCovered);
  CHECK(cell({kLaws[0], kLaws[0]}).coverage == Coverage::kCovered);
  check_holds(cell({none, kLaws[0]}).note, {"bounded or equal for all"});
  check_holds(cell({none, kLaws[1], kLaws[2]}).note, {"no lost feedback", "a sure bound"});
}

TEST_CASE("the entries of by-player take grids, and a loss for all adds to theirs") {
  const Study study =
      study_with(by_player({kLaws[1], R"({"type": "constant", "value": [1, 2]})"}, R"("loss": [0, 0.5], )"));
  const Plan& plan = study.plan;
  REQUIRE(plan.cells.size() == 4);
  CHECK(plan.field(plan.cells[3], "delay.each.1.value") == "2");
  CHECK(plan.level(plan.cells[3], kDelay).label ==
        "by player: uniform 7 loss 0.2 / constant 2, all with loss 0.5");
  CHECK(study.delays[3].delay.of_player(2).loss == 0.2 + 0.5 * 0.8);
  CHECK(study_of(to_json(plan.study)).plan.fingerprint() == plan.fingerprint());
  check_holds(message_of<InputError>([] { study_with(by_player({})); }), {"delays.0.each", "at least one"});
  check_holds(message_of<InputError>([] { study_with(by_player({by_player(kLaws)})); }), {"delays.0.each.0"});
  check_holds(message_of<InputError>([] { study_with(by_player({R"({"type": "uniform", "max": -1})"})); }),
              {"delays.0.each.0.max"});
}

}  // namespace
}  // namespace nashlag::test
