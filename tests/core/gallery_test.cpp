// Each game of the gallery against its published or closed-form equilibrium.
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

Numbers equilibrium_of(const std::string& name) {
  return only_equilibrium(*game_of('"' + name + ".json\"")).point;
}

Numbers for_each_of(std::size_t players, const Numbers& action) {
  Numbers joint;
  while (players-- > 0) joint.insert(joint.end(), action.begin(), action.end());
  return joint;
}

TEST_CASE("the river basin game has its published equilibrium") {
  const Numbers x = equilibrium_of("river-basin");
  CHECK(largest_gap(x, {21.146, 16.027, 2.724, 0.574, 0}) < 2.5e-3);
  CHECK(largest_gap({x[0], x[1], x[2]}, {21.144796, 16.027853, 2.725963}) < 1e-6);
}

TEST_CASE("the symmetric games of the gallery have their closed forms") {
  CHECK(largest_gap(equilibrium_of("facchinei-kanzow-a14"), for_each_of(10, {0.09})) < 1e-13);
  CHECK(largest_gap(equilibrium_of("tullock"), for_each_of(4, {100 * 3 / 16.0})) < 1e-11);
  CHECK(largest_gap(equilibrium_of("rock-paper-scissors"), for_each_of(6, {1.0 / 3})) < 1e-13);
  CHECK(largest_gap(equilibrium_of("routing"), for_each_of(4, {6, 2.5, 1.5})) < 1e-11);
  Numbers charge;
  for (const double base : {48, 33, 24, 15, 12, 21, 24, 36})
    charge.push_back(std::clamp((42 - base) / 6, 0.0, 4.0));
  CHECK(largest_gap(equilibrium_of("vehicle-charging"), for_each_of(5, charge)) < 1e-11);
}

TEST_CASE("Cournot on a network has the equilibrium of its linear first-order conditions") {
  const std::array market = {0, 1, 1, 2, 0, 2};
  const Numbers x = equilibrium_of("network-cournot");
  Numbers sides(6);
  Numbers intercepts;
  for (std::size_t a = 0; a < 6; ++a) {
    intercepts.push_back(std::array{10, 12, 9}[market[a]]);
    for (std::size_t b = 0; b < 6; ++b)
      sides[a] += x[b] * ((a == b ? 1 : 0) + (market[a] == market[b] ? 1 : 0) + (a / 2 == b / 2 ? 0.5 : 0));
  }
  // The matrix is the identity plus a positive semidefinite one, so x is no further off than this.
  CHECK(largest_gap(sides, intercepts) < 4e-12);
}

TEST_CASE("the contest with the exponent 3 has a stationary point that is no equilibrium") {
  const Study study = study_of(R"({"game": "tullock.json", "vary": {"game.players": 2, "game.constants.r": 3},
                                  "iterations": 1, "methods": [{"type": "rpg"}]})");
  CHECK(study.games[0].solution.equilibria.empty());
  check_holds(study.games[0].solution.why_none, {"(75, 75) is stationary", "saves 24.99"});
}

}  // namespace
}  // namespace nashlag::test
