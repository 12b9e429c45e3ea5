#include "core/solver/audit.h"

#include "core/solver/theory.h"
#include "tests/support/own_game.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// Three firms, with a gradient whose own-price term has this weight: 1 is right.
OwnGame firms(double weight, double unit = 1) {
  OwnGame game(
      intervals(3, 0, unit), [=](std::size_t i, Action x) { return x[i] / unit * (total_of(x) / unit - 2); },
      [=](std::size_t i, Action x) { return ((total_of(x) + weight * x[i]) / unit - 2) / unit; });
  return game;
}

std::string objection(const Game& game) {
  return message_of<std::invalid_argument>([&] { audit_game(game, solve_game(game)); });
}

TheoryFit fit_of(const Game& game) { return fit_to_theory(game, solve_game(game)); }

TEST_CASE("a gradient that disagrees with the cost is refused, in any units") {
  for (const double unit : {1e-12, 1.0, 1e10}) {
    CAPTURE(unit);
    CHECK(objection(firms(1, unit)).empty());
    check_holds(objection(firms(0, unit)), {"`gradient` disagrees with its `cost`", "player 0, coordinate 0"});
    check_holds(objection(firms(1.001, unit)), {"`gradient` disagrees"});
  }
  OwnGame unfinished = firms(1);
  unfinished.slope = [](std::size_t i, Action x) { return i == 2 ? NAN : total_of(x) + x[i] - 2; };
  check_holds(objection(unfinished), {"player 2"});
}

TEST_CASE("a right gradient is believed despite kinks, a large constant or single precision") {
  CHECK(objection(
            OwnGame(
                intervals(2, 0, 1),
                [](std::size_t i, Action x) { return std::abs(x[i] - 0.3) + std::abs(std::sin(40 * x[i])); },
                [](std::size_t i, Action x) {
                  return (x[i] < 0.3 ? -1 : 1) + 40 * std::cos(40 * x[i]) * (std::sin(40 * x[i]) < 0 ? -1 : 1);
                }))
            .empty());
  CHECK(objection(OwnGame(
                      intervals(2, 0, 1), [](std::size_t i, Action x) { return 1e11 + x[i] * x[i]; },
                      [](std::size_t i, Action x) { return 2 * x[i]; }))
            .empty());
  CHECK(objection(OwnGame(
                      intervals(2, 0, 1),
                      [](std::size_t i, Action x) { return std::exp(static_cast<float>(x[i])) - 2 * x[i]; },
                      [](std::size_t i, Action x) { return std::exp(x[i]) - 2; }))
            .empty());
}

TEST_CASE("batched costs that mix up their lanes are refused") {
  struct FirstLaneOnly : OwnGame {
    FirstLaneOnly() : OwnGame(firms(1)) {}
    void costs(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan by_player) const override {
      Game::costs(x, 1, by_player);
      for (Lanes& cost : by_player) cost = Lanes(cost[0]);
    }
  };
  check_holds(objection(FirstLaneOnly()), {"`costs` disagrees with its `cost`", "lane 1"});
}

TEST_CASE("a potential must be exact to pass in silence, and must have the right signs to pass at all") {
  const auto with_potential = [](double factor) {
    OwnGame game = firms(1);
    game.phi = [=](Action x) {
      return factor * (std::pow(total_of(x), 2) / 2 +
                       std::inner_product(x.begin(), x.end(), x.begin(), 0.0) / 2 - 2 * total_of(x));
    };
    return game;
  };
  CHECK(audit_game(with_potential(1), {}).empty());
  check_holds(audit_game(with_potential(2), {}), {"not exact"});
  check_holds(objection(with_potential(-1)), {"`potential` disagrees"});
}

TEST_CASE("samples refute the theorem's class where it fails") {
  const auto linear = [](double own, double first, double second) {
    return OwnGame(intervals(2, -1, 1), [=](std::size_t i, Action x) {
      return own * std::pow(x[i] - 0.2, 2) / 2 + (i == 0 ? first : second) * (x[i] - 0.2) * (x[1 - i] - 0.2);
    });
  };
  check_holds(fit_of(linear(0, 1, -1)).evidence, {"\"plus\" fails"});
  check_holds(fit_of(linear(1, 5, 0)).evidence, {"pseudo-monotonicity fails between"});
  check_holds(fit_of(linear(1, -2, -2)).evidence, {"separate equilibria"});
  check_holds(fit_of(tullock(2, 3)).evidence, {"a stationary point is no equilibrium"});
  CHECK(fit_of(linear(0.01, 1, -1)).holds);
  CHECK(fit_of(linear(1, 1, 1)).holds);
  CHECK(fit_of(firms(1, 1e-12)).holds);
}

TEST_CASE("a game that is only just monotone, or has a kink anywhere, is outside the classes") {
  const auto typed = [](const std::string& costs) {
    return game_of(fmt::format(
        R"({{"type": "formula", "sets": {{"type": "box", "lower": [0], "upper": [2]}}, "cost": {}}})", costs));
  };
  const auto priced = typed(R"json(["(x[0]-1.5)**2 + x[1]*(x[0]-1)", "-x[1]*(x[0]-1)"])json");
  const OwnGame own(priced->space().sets(), [&](std::size_t i, Action x) { return priced->cost(i, x); });
  for (const Game* game : std::array<const Game*, 2>{priced.get(), &own}) {
    check_holds(fit_of(*game).evidence, {"\"plus\" fails"});
    CHECK_FALSE(fit_to_monotone(*game, solve_game(*game)).holds);
  }
  CHECK_FALSE(fit_of(*game_of(R"("river-basin.json")")).holds);
  check_holds(fit_of(*typed(R"json(["(x[0]-1)**2 + 0.1*abs(x[0]-0.3)"])json")).evidence, {"kink at (0.3)"});
  const auto linear = typed(R"(["x[0]", "(x[1]-1)**2"])");
  CHECK((fit_of(*linear).holds && !fit_to_monotone(*linear, solve_game(*linear)).holds));
  for (const char* costs : {R"(["(x[0]-1)**4"])", R"(["(x[0]-1)**2 + max(0, x[0]-0.3)**2"])",
                            R"(["1e9*(x[0]-1)**2", "1e-3*(x[1]-1)**2"])"}) {
    CAPTURE(costs);
    CHECK((fit_of(*typed(costs)).holds && fit_to_monotone(*typed(costs), solve_game(*typed(costs))).holds));
  }
}

TEST_CASE("samples do not refute a game that is in the class without being monotone") {
  for (const std::string name : {"log-quadratic.json", "mixed-sets.json", "cournot10.json", "thermal20.json"}) {
    CAPTURE(name);
    const auto shipped = game_of('"' + name + '"');
    const OwnGame own(shipped->space().sets(), [&](std::size_t i, Action x) { return shipped->cost(i, x); });
    const Solution solution = name == "thermal20.json" ? solve_game(*shipped) : solve_game(own);
    CHECK(fit_to_theory(own, solution).evidence.empty());
    CHECK(largest_gap(solution.equilibria.at(0).point, only_equilibrium(*shipped).point) < 1e-9);
  }
}

}  // namespace
}  // namespace nashlag::test
