// F = Mx + offset, on any sets.
#include "core/game/smooth_objective.h"
#include "core/games/adjustable_game.h"
#include "core/games/game_types.h"
#include "core/games/matrix.h"

namespace nashlag {
namespace {

/// The others shift a player's slope in proportion to their actions, so only their mean counts.
class QuadraticDeviations final : public Deviations {
 public:
  QuadraticDeviations(const Matrix& matrix, const std::vector<double>& offset, const Profiles& profiles)
      : matrix_(matrix), offset_(offset), mean_(mean_of(profiles)) {}

  std::unique_ptr<Objective> own_cost(const Slice& i) override {
    LaneVector shift;
    for (std::size_t j = i.first; j < i.last; ++j)
      shift.emplace_back(offset_[j] + matrix_.row_times(j, mean_, 0, i.first) +
                         matrix_.row_times(j, mean_, i.last, mean_.size()));
    return smooth_objective(true, [&matrix = matrix_, i, shift](ConstLaneSpan y, LaneSpan gradient) {
      Lanes cost = 0;
      for (std::size_t j = 0; j < y.size(); ++j) {
        Lanes own = 0;
        for (std::size_t l = 0; l < y.size(); ++l) own += matrix(i.first + j, i.first + l) * y[l];
        cost += y[j] * (shift[j] + 0.5 * own);
        gradient[j] = shift[j] + own;
      }
      return cost;
    });
  }

 private:
  const Matrix& matrix_;
  const std::vector<double>& offset_;
  LaneVector mean_;
};

class QuadraticGame final : public AdjustableGame {
 public:
  explicit QuadraticGame(const Input& input)
      : AdjustableGame(read_sets(input["sets"])),
        matrix_(input["matrix"], space().dimension()),
        offset_(input["offset"].numbers(space().dimension())) {
    for (const Slice& i : space().players()) {
      const std::string block = "the diagonal block of player " + std::to_string(i.index);
      if (!matrix_.symmetric(i.first, i.last)) input["matrix"].reject(block + " must be symmetric");
      if (matrix_.least_curvature(i.first, i.last) < 0) {
        input["matrix"].reject(block + " must be positive semidefinite, or no equilibrium can be certified");
      }
    }
    classify();
  }

  bool meets_theory() const override { return monotone_plus_; }

  std::vector<std::span<double>> coefficients() override { return {matrix_.entries(), offset_}; }
  std::unique_ptr<AdjustableGame> copy() const override {
    auto game = std::make_unique<QuadraticGame>(*this);
    game->classify();
    return game;
  }

  Proven proven() const override { return proven_; }

  std::unique_ptr<Deviations> deviations(const Profiles& profiles) const override {
    return proven_.convex_costs ? std::make_unique<QuadraticDeviations>(matrix_, offset_, profiles) : nullptr;
  }

  /// The own blocks count half in the costs, and the rest of the matrix whole.
  std::unique_ptr<Objective> social_cost() const override {
    return smooth_objective(false, [this](ConstLaneSpan x, LaneSpan gradient) {
      gradients(x, kLanes, gradient);
      for (const Slice& i : space().players()) {
        for (std::size_t j = i.first; j < i.last; ++j) {
          for (std::size_t l = 0; l < x.size(); ++l) {
            if (l < i.first || l >= i.last) gradient[l] += matrix_(j, l) * x[j];
          }
        }
      }
      Lanes cost = 0;
      for (std::size_t j = 0; j < x.size(); ++j) cost += 0.5 * x[j] * (gradient[j] + offset_[j]);
      return cost;
    });
  }

  void costs(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan by_player) const override {
    quadratic_costs(matrix_, offset_, space().players(), x, by_player);
  }

  bool gradients(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan out) const override {
    matrix_.times(x, out);
    vectorized([&] {
      for (std::size_t j = 0; j < x.size(); ++j) out[j] += offset_[j];
    });
    return true;
  }

  bool potentials(ConstLaneSpan x, std::size_t /*lanes*/, Lanes& out) const override {
    if (!has_potential_) return false;
    LaneVector product(x.size());
    matrix_.times(x, product);
    out = 0;
    for (std::size_t j = 0; j < x.size(); ++j) out += x[j] * (0.5 * product[j] + offset_[j]);
    return true;
  }

 private:
  void classify() {
    const Matrix balanced = matrix_.balanced();
    has_potential_ = matrix_.symmetric(0, matrix_.size());
    proven_.one_equilibrium = balanced.least_curvature(0, balanced.size()) > 0;
    monotone_plus_ = proven_.one_equilibrium || balanced.monotone_plus();
    proven_.convex_costs = std::ranges::all_of(
        space().players(), [&](const Slice& i) { return balanced.least_curvature(i.first, i.last) >= 0; });
  }

  Matrix matrix_;
  std::vector<double> offset_;
  bool has_potential_ = false;
  Proven proven_ = {.convex_costs = true, .theory_settled = true};
  bool monotone_plus_;
};

}  // namespace

GameType quadratic_type() {
  return {"quadratic",
          "F = matrix * x + offset; merely monotone if the matrix is skew",
          {{"matrix", "a row per coordinate; each player's own block symmetric and positive semidefinite"},
           {"offset", "a number per coordinate"},
           {"sets", "a set per player"}},
          [](const Input& input) { return std::make_unique<QuadraticGame>(input); }};
}

}  // namespace nashlag
