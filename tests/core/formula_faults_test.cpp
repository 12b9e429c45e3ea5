#include "tests/support/formulas.h"

namespace nashlag::test {
namespace {

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

/// The error must quote the formula, with `marks` under it.
void check_marked(const std::string& cost, const std::string& marks, const std::string& words) {
  const std::string message = fault_in(formula_json(cost));
  check_holds(message, {"game.json: cost = ", words});
  CAPTURE(message);
  CHECK(message.ends_with(fmt::format("\n    {}\n    {}", cost, marks)));
}

TEST_CASE("an error quotes the formula and points at the place") {
  check_marked("x[i] +* 2", "      ^", "expected a number");
  check_marked("2 * (x[i] - 1", "    ^", "never closed");
  check_marked("β * 2x[i]", "     ^", "needs its *");
  check_marked("x[i] − 1", "     ^", "write -");
  check_marked("1 if i else prise", "            ^^^^^", "did you mean \"prize\"");
  check_marked("sqr(x[i])", "^^^", "did you mean \"sqrt\"");
  check_marked("x(i)", "^", "not a function");
  check_marked("exp(1, 2)", "^^^^^^^^^", "takes 1 argument, not 2");
  check_marked("sum(c[j + i] for j in [0, 1])", "    ^^^^^^^^",
               "for player 2, j = 1, the index 3 is out of range");
  check_marked("x[N / 2]", "  ^^^^^", "whole number");
  check_marked("2 * edges[0]", "    ^^^^^^^^", "is a list of length 2, where a number belongs");
  check_marked("sum(edges)", "    ^^^^^", "holds lists");
  check_marked("x[i][0]", "^^^^", "is a number, where a list belongs");
  check_marked("1 if x[i] > 1 else 0", "     ^^^^^^^^", "depends on the actions");
  check_marked("x[i] % 2", "^^^^^^^^", "only indices and constants");
  check_marked("x[0] / (i - 1) + 1", "^^^^^^^^^^^^^^", "for player 1, this is not finite");
  check_marked("c[1] ** 0.5", "^^^^^^^^^^^", "not a real number");
  check_marked("min([])", "^^^^^^^", "empty");
  check_marked("sum(a for a, b in c)", "          ^^^^", "2 names");
}

TEST_CASE("a cost that is not finite somewhere on the set is refused, with the player and the point") {
  check_marked("1 + log(x[i] - 0.5)", "    ^^^^^^^^^^^^^^^", "player 0 is not finite at x = (0.5, 0.5, 0.5)");
  const auto fault = [](const std::string& cost) { return fault_in(formula_json(cost)); };
  check_holds(fault("sqrt(x[0] - x[1] + 1.4999) if i == 2 else 0"), {"player 2", "square root of -"});
  check_holds(fault("1 / (x[i] - 0.7)"), {"0.7", "divides by 0"});
  check_holds(fault("1 / ((x[0] - 0.7)**2 + (x[1] - 1.1)**2)"), {"x = (0.7, 1.1, ", "divides by 0"});
  check_holds(fault("exp(400 * x[i])"), {"overflows"});
  check_holds(
      fault_in(R"json({"type": "formula", "players": 40, "sets": {"type": "box", "lower": [0], "upper": [1]},
                           "cost": "log(19.99 - sum((-1)**j * x[j] for j in range(N)))"})json"),
      {"x = (1, 0, 1, 0", "the log of -0.01"});
  CHECK(fault("log(x[i] - 0.5 + 1e-12) + (x[i] - 0.5)**0.3 + sqrt((x[0] - 1)**2 + (x[1] - 1)**2)").empty());
}

TEST_CASE("a root is finite where only rounding leaves its set, and play that leaves it is named") {
  const auto game =
      game_of(R"json({"type": "formula", "players": 2, "sets": {"type": "ball", "centre": [0, 0], "radius": 1},
                               "cost": "-sqrt(1 - x[i][0]**2 - x[i][1]**2)"})json");
  CHECK(game->cost(0, Numbers{0.6, 0.8 + 1e-15, 0, 0}) == 0);
  check_holds(message_of<std::domain_error>([&] {
                game->cost(1, Numbers{0, 0, 1, 1});
              }),
              {"player 1", "(0, 0, 1, 1)"});
}

TEST_CASE("a potential must have the slopes of the costs, but only within the equalities") {
  const auto fault = [](const std::string& potential) {
    return fault_in(
        formula_json("x[i] * sum(x) + max(0, sum(x) - 5)", fmt::format(R"("potential": "{}",)", potential)));
  };
  const std::string smooth = "(sum(x)**2 + sum(y**2 for y in x)) / 2";
  CHECK(fault(smooth + " + max(5, sum(x))").empty());
  check_holds(fault(smooth), {"potential = ", "disagrees with the costs", "player 0"});
  check_holds(fault("1.001 * (" + smooth + " + max(5, sum(x)))"), {"disagrees"});
  check_holds(fault("x[i]"), {"cannot depend on i"});
  CHECK(
      fault_in(R"json({"type": "formula", "players": 2, "sets": {"type": "simplex", "dimension": 2, "total": 1},
                     "cost": "x[0][0] * x[1][0]", "potential": "(1 - x[0][1]) * x[1][0]"})json")
          .empty());
}

TEST_CASE("a formula past a limit is refused") {
  const auto fault = [](const std::string& cost, const std::string& more = "") {
    return fault_in(formula_json(cost, more));
  };
  check_holds(fault(repeated("1+", 50'000) + "1"), {"limit on length"});
  CHECK(fault(repeated("x[0]*x[1]-", 2000) + "1").empty());
  for (const char* opening : {"(", "[", "-", "not ", "2**", "exp(", "1 if 1 else ", "x["})
    check_holds(fault(repeated(opening, 5000) + "1"), {"limit on nesting"});
  check_holds(fault("x" + repeated("[0]", 5000)), {"limit on nesting"});
  check_holds(fault("sum(1" + repeated(" for j in c", 5000) + ")"), {"limit on nesting"});
  check_holds(fault("sum(x[0] for j in range(10**12))"), {"limit on expanded size"});
  std::string chain = R"("define": {"d0": "x[i]")";
  for (int d = 1; d < 900; ++d) chain += fmt::format(R"(, "d{}": "d{} + 1")", d, d - 1);
  check_holds(fault("d899", chain + "},"), {"limit on nesting"});
}

TEST_CASE("a formula that expands too far is refused", "[long]") {
  check_holds(
      fault_in(
          R"({"type": "formula", "players": 1, "sets": {"type": "simplex", "dimension": 1}, "cost": "1", "constants": {"c": [)" +
          repeated("[], ", 1'200'000) + "1]}}"),
      {"game.json", "limit on expanded size"});
  for (const std::string item : {"1", "x[0] * a * b", "len([a, b])"})
    check_holds(fault_in(formula_json("sum(" + item + " for a in range(10000) for b in range(10000))")),
                {"limit on expanded size"});
}

TEST_CASE("the forms of a letter are one name, and letters that only look alike are told apart") {
  const auto game = game_of(to_json(Value::of((kFaults / "15-unicode-name.json").string())));
  CHECK(largest_gap(only_equilibrium(*game).point, {2, 2}) < 1e-12);
  CHECK(game_of(formula_json("ϵ - ε", R"("define": {"ϵ": 5, "ε": 1},)"))->cost(0, Numbers{1, 1, 1}) == 4);
  check_holds(fault_in(formula_json("\u0441[i]")), {"unknown name", "has U+0441"});
  check_holds(fault_in(formula_json("e\u0301", R"("define": {"\u00e9": 1},)")), {"has U+0301", "has U+00E9"});
}

TEST_CASE("a set of more coordinates than the limit is refused") {
  const auto fault = [](const char* set, std::size_t count) {
    const std::string numbers = "[" + repeated("0, ", count - 1) + "0]";
    const std::string ones = "[" + repeated("1, ", count - 1) + "1]";
    return fault_in(fmt::format(R"({{"type": "formula", "players": 1, "cost": "1", "sets": {{{}}}}})",
                                fmt::format(fmt::runtime(set), numbers, ones)));
  };
  for (const char* set :
       {R"("type": "box", "lower": {}, "upper": {})", R"("type": "ball", "radius": 1, "centre": {})"}) {
    CHECK(fault(set, 1000).empty());
    check_holds(fault(set, 1001), {"sets.", "1001 numbers, past the limit of 1000 coordinates"});
  }
}

}  // namespace
}  // namespace nashlag::test
