// Studies that are drawn from all the features at once, against closed forms over a trace of every iteration.
#include <fmt/ranges.h>

#include <numbers>

#include "tests/support/own_game.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

constexpr std::uint32_t kDrawnIterations = 120;

struct PricedPoint {
  Numbers x;
  double price;
};

/// Player i pays x_i (curvature x_i / 2 - pull_i), where the pull depends on the others and on the number u. A
/// shared limit may cap the sum of all.
struct PlainGame {
  bool has_herding;  ///< Then it has two players, and up to three equilibria. Otherwise it is Cournot's.
  Numbers unit_costs;
  std::map<std::size_t, double> fixed = {};
  std::vector<std::size_t> learners = {};
  double u = 0, cap = HUGE_VAL;

  double curvature() const { return has_herding ? 1 : 2; }
  double within_set(double x) const { return has_herding ? std::clamp(x, -2.0, 2.0) : std::clamp(x, 0.0, 1.0); }
  double pull(std::size_t i, const Numbers& x) const {
    return has_herding ? u + std::tanh(2 * x[1 - i]) : u - unit_costs[i] - total_of(x) + x[i];
  }
  double cost(double own, double pull) const { return own * (curvature() * own / 2 - pull); }
  double best(double pull) const { return within_set(pull / curvature()); }

  /// Where best responses lead from 0, at that price.
  Numbers rest_point(double price) const {
    Numbers x(unit_costs.size());
    for (int round = 0; round < 80; ++round) {
      for (std::size_t i = 0; i < x.size(); ++i)
        x[i] = fixed.contains(i) ? fixed.at(i) : best(pull(i, x) - price);
    }
    return x;
  }

  /// Where `excess` changes its sign.
  static double root(double low, double high, const std::function<double(double)>& excess) {
    const bool rises = excess(high) > 0;
    for (int step = 0; step < 50; ++step)
      ((excess((low + high) / 2) > 0) == rises ? high : low) = (low + high) / 2;
    return low;
  }

  std::vector<PricedPoint> equilibria() const {
    if (!has_herding || !fixed.empty()) {
      const auto excess = [&](double price) { return total_of(rest_point(price)) - cap; };
      const double price = excess(0) > 0 ? root(0, 9, excess) : 0;
      return {{rest_point(price), price}};
    }
    // Each response rises with the other's action, so both act alike.
    const auto excess = [&](double x) { return pull(0, {x, x}) - x; };
    const double top = std::min(cap / 2, 2.0);
    std::vector<PricedPoint> all;
    for (int cell = 0; cell < 200; ++cell) {
      const double low = std::lerp(-2, top, cell / 200.0);
      const double high = std::lerp(-2, top, (cell + 1) / 200.0);
      if ((excess(low) > 0) != (excess(high) > 0)) all.push_back({Numbers(2, root(low, high, excess)), 0});
    }
    if (excess(top) > 0) all.push_back({{top, top}, excess(top)});
    return all;
  }
};

double length_between(const Numbers& a, const Numbers& b) {
  double squares = 0;
  for (std::size_t j = 0; j < a.size(); ++j) squares += (a[j] - b[j]) * (a[j] - b[j]);
  return std::sqrt(squares);
}

class DrawnStudy {
 public:
  explicit DrawnStudy(Sequence& random) : random_(random), game_{random.below(3) == 0, {}} {
    game_.unit_costs.resize(game_.has_herding ? 2 : 2 + random.below(3));
    for (double& cost : game_.unit_costs) cost = random.uniform(0.1, 0.9);
    game_.u = game_.has_herding ? random.uniform(-0.1, 0.1) : random.uniform(1.8, 2.2);
    if (random.below(2) == 0) game_.cap = random.uniform(0.9, 1.4);
    const std::string game = draw_game();
    const std::string methods = draw_methods();
    const bool takes_noise = methods.find("first-order") == std::string::npos;
    const std::string delay =
        one_of({R"("none")", R"("uniform", "max": 7)", R"("power", "scale": 2, "exponent": 0.5)",
                R"("constant", "value": 2, "loss": 0.2)"});
    const std::string noise =
        one_of({"0", "0.05", R"(0.05, "noise_law": {"type": "relative"})", R"(0, "cost_offset": 3)",
                R"(0.01, "noise_unit": "spread", "noise_law": {"type": "student", "degrees": 3})"});
    json_ = fmt::format(
        R"json({{"game": {}, "methods": [{}], "delays": [{{"type": {}}}], "noise": {}, "start": "random",
      "iterations": {}, "seeds": 3, "points_per_decade": 3, "measures": ["nash_gap", "base_nash_gap", "average_nash_gap",
      "regret", "social_cost", "distance_tail", "nash_gap_overall", "social_cost_overall",
      {{"name": "surplus", "formula": "sum(x) - sum(star)"}}]}})json",
        game, methods, delay, takes_noise ? noise : "0", kDrawnIterations);
  }

  const std::string& json() const { return json_; }
  PlainGame game_at(std::uint32_t k, const Numbers& walk) const {
    PlainGame game = game_;
    game.u += drift_ ? drift_(k) : walks_ ? walk[0] - game.u : 0;
    if (cap_drifts_) game.cap += 0.1 * (k - 1.0) / (kDrawnIterations - 1);
    return game;
  }

 private:
  std::string one_of(const std::vector<std::string>& options) { return options[random_.below(options.size())]; }

  /// It is too small to make an equilibrium vanish and return, which only a run that sits on it would notice.
  std::string draw_drift() {
    const double u = game_.u;
    switch (random_.below(6)) {
      case 0:
        drift_ = [](double k) { return static_cast<int>(k - 1) / 25 % 2 * 0.1; };
        return fmt::format(R"("steps", "values": [{}, {}], "every": 25)", u, u + 0.1);
      case 1:
        drift_ = [](double k) { return -0.1 * (k - 1) / (kDrawnIterations - 1); };
        return fmt::format(R"("linear", "from": {}, "to": {})", u, u - 0.1);
      case 2:
        drift_ = [](double k) { return 0.1 * std::sin(2 * std::numbers::pi * k / 70); };
        return fmt::format(R"("sine", "mean": {}, "amplitude": 0.1, "period": 70)", u);
      case 3:
        walks_ = true;
        return fmt::format(R"("walk", "deviation": 0.02, "lower": {}, "upper": {})", u - 0.1, u + 0.1);
      default:
        return {};
    }
  }

  std::string draw_game() {
    const bool is_formula = game_.has_herding || random_.below(2) == 0;
    const bool has_cap = std::isfinite(game_.cap);
    std::vector<std::string> drifts;
    if (const std::string drift = draw_drift(); !drift.empty())
      drifts.push_back(
          fmt::format(R"({{"key": "{}", "type": {}}})", is_formula ? "constants.u" : "intercept", drift));
    cap_drifts_ = is_formula && has_cap && random_.below(2) == 0;
    if (cap_drifts_)
      drifts.push_back(fmt::format(R"({{"key": "constants.cap", "type": "linear", "from": {}, "to": {}}})",
                                   game_.cap, game_.cap + 0.1));
    const std::string limit = is_formula ? R"("sum(x) <= cap")" : fmt::format(R"("sum(x) <= {}")", game_.cap);
    const std::string common =
        fmt::format(R"("drift": [{}], "shared": [{}])", fmt::join(drifts, ","), has_cap ? limit : "");
    if (!is_formula)
      return fmt::format(
          R"({{"type": "cournot", "intercept": {}, "slope": 1, "costs": {}, "capacity": 1, {}}})", game_.u,
          game_.unit_costs, common);
    return fmt::format(
        R"({{"type": "formula", "players": {}, "constants": {{"u": {}, "c": {}, "cap": {}}},
      "sets": {{"type": "box", "lower": [{}], "upper": [{}]}}, "cost": "{}", {}}})",
        game_.unit_costs.size(), game_.u, game_.unit_costs, has_cap ? game_.cap : 0, game_.within_set(-9),
        game_.within_set(9),
        game_.has_herding ? "x[i] * (x[i] / 2 - u - tanh(2 * x[1 - i]))" : "x[i] * (c[i] - u + sum(x))",
        common);
  }

  std::string draw_methods() {
    std::vector<std::string> each;
    for (std::size_t i = 0; i < game_.unit_costs.size(); ++i) {
      const std::size_t kind = i == 0 ? 9 : random_.below(7);
      if (kind == 0) game_.fixed[i] = 0.125;
      if (kind > 1) game_.learners.push_back(i);
      const std::string type =
          kind == 0 ? R"("fixed", "action": 0.125)"
          : kind == 1
              ? R"("random")"
              : one_of({R"("rpg")", R"("gold")", R"("two-point")", R"("orthogonal")", R"("robust")",
                        R"("first-order", "step": {"scale": 0.2, "exponent": 0})", R"("best-response")"});
      each.push_back(
          fmt::format(R"({{"type": {}{}}})", type, one_of({"", "", R"(, "every": 3)", R"(, "awake": 0.6)"})));
    }
    return fmt::format(R"({{"type": "by-player", "each": [{}]}})", fmt::join(each, ","));
  }

  Sequence& random_;
  PlainGame game_;
  std::function<double(double)> drift_;  ///< What it adds to u.
  bool walks_ = false, cap_drifts_ = false;
  std::string json_;
};

/// Takes the iterations in turn.
class PlainMeasures {
 public:
  std::map<std::string, double> after(const TraceStep& step, const PlainGame& game) {
    const std::vector<PricedPoint> equilibria = game.equilibria();
    const auto nearest = [&](const Numbers& x) {
      return std::ranges::min(equilibria, {}, [&](const PricedPoint& one) { return length_between(one.x, x); });
    };
    const auto distance = [&](const Numbers& x) {
      return length_between(x, nearest(x).x) / length_between(nearest(x).x, Numbers(x.size()));
    };
    const auto gap = [&](const Numbers& x) {
      double sum = 0;
      for (const std::size_t i : game.learners) {
        const double pull = game.pull(i, x) - nearest(x).price;
        sum += game.cost(x[i], pull) - game.cost(game.best(pull), pull);
      }
      return sum;
    };
    const Numbers& x = step.played;
    const double k = step.k;
    for (Numbers* means : {&average_, &paid_, &pulls_}) means->resize(x.size());
    std::map<std::string, double> right = {{"regret", -HUGE_VAL}};
    double squares = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      average_[i] += (step.x[i] - average_[i]) / k;
      right["social_cost"] += game.cost(x[i], game.pull(i, x));
    }
    for (const std::size_t i : game.learners) {
      const double pull = game.pull(i, x) - nearest(x).price;
      paid_[i] += (game.cost(x[i], pull) - paid_[i]) / k;
      pulls_[i] += (pull - pulls_[i]) / k;
      right["regret"] = std::max(right["regret"], paid_[i] - game.cost(game.best(pulls_[i]), pulls_[i]));
      squares += std::pow(x[i] - game.within_set(x[i] - game.curvature() * x[i] + pull), 2);
    }
    right.insert({{"distance", distance(x)},
                  {"base_distance", distance(step.x)},
                  {"average_distance", distance(average_)},
                  {"nash_gap", gap(x)},
                  {"base_nash_gap", gap(step.x)},
                  {"average_nash_gap", gap(average_)},
                  {"residual", std::sqrt(squares)},
                  {"surplus", total_of(x) - total_of(nearest(x).x)}});
    if (std::isfinite(game.cap)) right["violation"] = std::max(total_of(x) - game.cap, 0.0);
    means_["nash_gap_overall"] += right["nash_gap"] / kDrawnIterations;
    means_["social_cost_overall"] += right["social_cost"] / kDrawnIterations;
    if (10 * step.k > 9 * kDrawnIterations)
      means_["distance_tail"] += 10 * right["distance"] / kDrawnIterations;
    if (step.k == kDrawnIterations) right.insert(means_.begin(), means_.end());
    return right;
  }

 private:
  Numbers average_, paid_, pulls_;
  std::map<std::string, double> means_;
};

void check_drawn_study(std::uint64_t seed) {
  Sequence random(seed, Purpose::kInstance);
  const DrawnStudy drawn(random);
  CAPTURE(seed, drawn.json());
  const Study study = study_of(drawn.json());
  require_valid_cell(study);
  const std::size_t run = random.below(3);
  const RunResult result = *run_all(study).runs[run];
  REQUIRE(result.failed_at == 0);
  const Seeds seeds = {{study.plan.seeds[run]}};
  const auto& drift = study.games[0].drift;
  DriftPath walk(drift ? drift->drifts() : std::span<const Drift>(), seeds, kDrawnIterations);
  PlainMeasures measures;
  std::size_t point = 0;
  for (const TraceStep& step : trace_of(study, {run})) {
    walk.advance_to(step.k);
    const auto right = measures.after(step, drawn.game_at(step.k, lane_of(walk.values(), 0)));
    if (step.k != study.plan.recorded[point]) continue;
    for (const auto& [name, value] : right) {
      const std::span<const double> curve = result.curve(name);
      const double measured = curve.size() > 1 ? curve[point] : result.last(name);
      INFO(fmt::format("{} at iteration {} is {}, and not {}", name, step.k, measured, value));
      REQUIRE(std::abs(measured - value) < 1e-6 * (1 + std::abs(value)));
    }
    ++point;
  }
}

TEST_CASE("the measures of a study with any mix of features are those of its trace") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) check_drawn_study(seed);
}

TEST_CASE("the same holds for many more studies", "[long]") {
  for (std::uint64_t seed = 12; seed < 100; ++seed) check_drawn_study(seed);
}

}  // namespace
}  // namespace nashlag::test
