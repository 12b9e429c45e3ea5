// Every player pays log(1 + (x - z).H(x - z)): pseudo-monotone plus, and not monotone far from z.
#include "core/games/adjustable_game.h"
#include "core/games/game_types.h"
#include "core/games/matrix.h"

namespace nashlag {
namespace {

class LogQuadraticGame final : public AdjustableGame {
 public:
  explicit LogQuadraticGame(const Input& input)
      : AdjustableGame(read_sets(input["sets"])),
        matrix_(input["matrix"], space().dimension()),
        target_(input["target"].numbers(space().dimension())) {
    if (!matrix_.symmetric(0, matrix_.size()) || matrix_.balanced().least_curvature(0, matrix_.size()) <= 0) {
      input["matrix"].reject("must be symmetric and positive definite");
    }
  }

  std::vector<std::span<double>> coefficients() override { return {matrix_.entries(), target_}; }
  std::unique_ptr<AdjustableGame> copy() const override { return std::make_unique<LogQuadraticGame>(*this); }

  Proven proven() const override {
    return {.convex_costs = true, .one_equilibrium = true, .theory_settled = true};
  }

  void costs(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan by_player) const override {
    std::fill(by_player.begin(), by_player.end(), log(one_plus_form(x, {})));
  }

  bool gradients(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan out) const override {
    const Lanes factor = 2 / one_plus_form(x, out);
    for (Lanes& slope : out) slope = factor * slope;
    return true;
  }

  bool potentials(ConstLaneSpan x, std::size_t /*lanes*/, Lanes& out) const override {
    out = log(one_plus_form(x, {}));
    return true;
  }

 private:
  /// Also writes H(x - z), unless `pull` is empty.
  Lanes one_plus_form(ConstLaneSpan x, LaneSpan pull) const {
    Lanes form = 0;
    vectorized([&] {
      for (std::size_t i = 0; i < x.size(); ++i) {
        Lanes row = 0;
        for (std::size_t j = 0; j < x.size(); ++j) row += matrix_(i, j) * (x[j] - target_[j]);
        form += (x[i] - target_[i]) * row;
        if (!pull.empty()) pull[i] = row;
      }
    });
    return 1 + form;
  }

  Matrix matrix_;
  std::vector<double> target_;
};

}  // namespace

GameType log_quadratic_type() {
  return {"log-quadratic",
          "a common cost that is pseudo-monotone plus but not monotone",
          {{"matrix", "H, symmetric and positive definite"},
           {"target", "z, a number per coordinate"},
           {"sets", "a set per player"}},
          [](const Input& input) { return std::make_unique<LogQuadraticGame>(input); }};
}

}  // namespace nashlag
