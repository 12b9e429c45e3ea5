// The certificate against a dense search that shares no code with it: plain C++ costs on a grid.
#include <fmt/ranges.h>

#include "core/random/streams.h"
#include "core/solver/best_response.h"
#include "tests/support/own_game.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// A term of a player's cost in u = weights . y and v, the next player's first coordinate.
struct RoughTerm {
  std::size_t kind;
  double a, b, c;
  Numbers weights;

  double at(const double* y, double v) const {
    double u = 0;
    for (std::size_t j = 0; j < weights.size(); ++j) u += weights[j] * y[j];
    if (kind == 0) return a * std::sin(6 * u + 3 * b + c * v);
    if (kind == 1) return 4 * (u * u - 0.3) * (u * u - 0.3) + 0.3 * (b + c * v) * u;
    if (kind == 2) return -std::abs(a) * std::exp(-400 * (u - b / 2) * (u - b / 2));
    if (kind == 3) return a * std::abs(u - b / 2 - 0.2 * c * v);
    return a * std::min(u * b, 0.3 * c + u * v);
  }

  std::string text(std::size_t player, const std::string& v) const {
    std::vector<std::string> parts;
    for (std::size_t j = 0; j < weights.size(); ++j)
      parts.push_back(
          fmt::format("{} * x[{}]{}", weights[j], player, weights.size() > 1 ? fmt::format("[{}]", j) : ""));
    constexpr std::array kForms = {
        "{a} * sin(6 * {u} + 3 * {b} + {c} * {v})", "4 * ({u}**2 - 0.3)**2 + 0.3 * ({b} + {c} * {v}) * {u}",
        "-abs({a}) * exp(-400 * ({u} - {b} / 2)**2)", "{a} * abs({u} - {b} / 2 - 0.2 * {c} * {v})",
        "{a} * min({u} * {b}, 0.3 * {c} + {u} * {v})"};
    return fmt::format(fmt::runtime(kForms[kind]), fmt::arg("a", a), fmt::arg("b", b), fmt::arg("c", c),
                       fmt::arg("v", v), fmt::arg("u", fmt::format("({})", fmt::join(parts, " + "))));
  }
};

class RoughGame {
 public:
  explicit RoughGame(std::uint64_t seed) : size_(1 + seed % 3), set_(size_ == 1 ? 0 : seed / 3 % 3) {
    Sequence random(seed, Purpose::kInstance);
    terms_.resize(size_ == 1 ? 3 : 2);
    for (std::vector<RoughTerm>& terms : terms_) {
      while (terms.size() < size_ + 2) {
        Numbers weights(size_);
        for (double& weight : weights) weight = random.uniform(-0.8, 0.8);
        weights[terms.size() % size_] = 1;
        terms.push_back({terms.empty() ? seed % 2 : random.below(5), random.uniform(-1, 1),
                         random.uniform(-1, 1), random.uniform(-1, 1), weights});
      }
    }
  }

  std::string json() const {
    std::vector<std::string> costs;
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      std::vector<std::string> parts;
      for (const RoughTerm& term : terms_[i])
        parts.push_back(term.text(i, fmt::format("x[{}]{}", (i + 1) % terms_.size(), size_ > 1 ? "[0]" : "")));
      costs.push_back(fmt::format("\"{}\"", fmt::join(parts, " + ")));
    }
    const std::array sets = {
        fmt::format(R"("box", "lower": {}, "upper": {})", Numbers(size_, -1), Numbers(size_, 1)),
        fmt::format(R"("ball", "centre": {}, "radius": 1)", Numbers(size_)),
        fmt::format(R"("simplex", "dimension": {})", size_)};
    return fmt::format(R"({{"type": "formula", "sets": {{"type": {}}}, "cost": [{}]}})", sets[set_],
                       fmt::join(costs, ", "));
  }

  double cost(std::size_t player, const double* own, Action x) const {
    double sum = 0;
    for (const RoughTerm& term : terms_[player]) sum += term.at(own, x[(player + 1) % terms_.size() * size_]);
    return sum;
  }
  double cost(std::size_t player, Action x) const { return cost(player, &x[player * size_], x); }

  /// On a grid, and then on ever finer ones around the best point.
  double gain(std::size_t player, Action x) const {
    double least = HUGE_VAL;
    Numbers best(size_);
    Numbers y(size_);
    auto points = static_cast<std::size_t>(std::array{1001, 61, 17}[size_ - 1]);
    for (double reach = 1; reach > 1e-5; reach *= 2.0 / static_cast<double>(points - 1), points = 5) {
      const Numbers centre = best;
      for (std::size_t index = 0; index < static_cast<std::size_t>(std::pow(points, size_)); ++index) {
        for (std::size_t j = 0, rest = index; j < size_; ++j, rest /= points)
          y[j] = centre[j] +
                 reach * (2 * static_cast<double>(rest % points) / static_cast<double>(points - 1) - 1);
        if (const double value = holds(y) ? cost(player, y.data(), x) : HUGE_VAL; value < least)
          std::tie(least, best) = std::tie(value, y);
      }
    }
    return cost(player, x) - least;
  }

 private:
  bool holds(const Numbers& y) const {
    if (set_ == 1) return std::inner_product(y.begin(), y.end(), y.begin(), 0.0) <= 1;
    if (set_ == 2) return std::ranges::min(y) >= 0 && total_of(y) <= 1;
    return std::ranges::min(y) >= -1 && std::ranges::max(y) <= 1;
  }

  std::size_t size_;
  std::size_t set_;
  std::vector<std::vector<RoughTerm>> terms_;
};

/// Returns how many points it has checked.
std::size_t check_listed(const RoughGame& rough, const Game& game, const Solution& solution) {
  for (const Equilibrium& equilibrium : solution.equilibria) {
    for (const Slice& i : game.space().players()) {
      CAPTURE(equilibrium.point, i.index);
      CHECK(rough.gain(i.index, equilibrium.point) < 1e-6);
    }
  }
  return solution.equilibria.size();
}

TEST_CASE("no dense search refutes an equilibrium of 300 formula games that are not convex", "[long]") {
  std::size_t solved = 0;
  std::size_t proven = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const RoughGame rough(seed);
    CAPTURE(seed, rough.json());
    const auto game = game_of(rough.json());
    const Solution solution = solve_game(*game);
    solved += check_listed(rough, *game, solution) > 0 ? 1 : 0;
    proven += solution.proven ? 1 : 0;
  }
  // Or the check above would be an empty one.
  CHECK(solved > 200);
  CHECK(proven > 150);
}

TEST_CASE("no dense search refutes an equilibrium of such games in C++, which are only searched", "[long]") {
  std::size_t listed = 0;
  for (std::uint64_t seed = 300; seed < 306; ++seed) {
    const RoughGame rough(seed);
    CAPTURE(seed, rough.json());
    const OwnGame game(game_of(rough.json())->space().sets(),
                       [&](std::size_t i, Action x) { return rough.cost(i, x); });
    const Solution solution = solve_game(game);
    listed += check_listed(rough, game, solution);
    CHECK_FALSE(solution.proven);
  }
  CHECK(listed > 0);
}

TEST_CASE("the gains that measures use reach those of the dense search, in each lane alone") {
  for (std::uint64_t seed = 400; seed < 418; ++seed) {
    const RoughGame rough(seed);
    CAPTURE(seed, rough.json());
    const auto game = game_of(rough.json());
    Sequence random(seed, Purpose::kStart);
    GameOracle oracle(*game);
    LaneVector x = zero_lanes(game->space().dimension());
    for (std::size_t lane = 0; lane < 3; ++lane) write_lane(oracle.random_point(random).data(), lane, x);
    const Numbers stakes(game->space().players().size(), 1);
    const LaneVector gains = best_response_gains(*game, stakes, x, 3, Care::kMeasure);
    const Numbers last = lane_of(x, 2);
    CHECK(lane_of(best_response_gains(*game, stakes, in_every_lane(last), 1, Care::kMeasure), 0) ==
          lane_of(gains, 2));
    for (std::size_t i = 0; i < gains.size(); ++i) {
      const double excess = gains[i][2] - rough.gain(i, last);
      CHECK((excess > -1e-6 && excess < 0.2));
    }
  }
}

}  // namespace
}  // namespace nashlag::test
