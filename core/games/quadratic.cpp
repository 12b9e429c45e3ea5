// F = Mx + offset, on any sets.
#include "core/games/batch_game.h"
#include "core/games/game_types.h"
#include "core/games/matrix.h"

namespace nashlag {
namespace {

class QuadraticGame final : public BatchGame {
 public:
  explicit QuadraticGame(const Input& input)
      : BatchGame(read_sets(input["sets"])),
        matrix_(input["matrix"], space().dimension()),
        offset_(input["offset"].numbers(space().dimension())),
        has_potential_(matrix_.symmetric(0, matrix_.size())) {
    const Matrix balanced = matrix_.balanced();
    proven_.one_equilibrium = balanced.least_curvature(0, balanced.size()) > 0;
    monotone_plus_ = proven_.one_equilibrium || balanced.monotone_plus();
    for (const Slice& i : space().players()) {
      const std::string block = "the diagonal block of player " + std::to_string(i.index);
      if (!matrix_.symmetric(i.first, i.last)) input["matrix"].reject(block + " must be symmetric");
      if (matrix_.least_curvature(i.first, i.last) < 0) {
        input["matrix"].reject(block + " must be positive semidefinite, or no equilibrium can be certified");
      }
      if (balanced.least_curvature(i.first, i.last) < 0) proven_.convex_costs = false;
    }
  }

  bool meets_theory() const override { return monotone_plus_; }

  Proven proven() const override { return proven_; }

  void costs(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan by_player) const override {
    vectorized([&] {
      for (const Slice& i : space().players()) {
        Lanes cost = 0;
        for (std::size_t j = i.first; j < i.last; ++j) {
          cost += x[j] *
                  (offset_[j] + matrix_.row_times(j, x, 0, i.first) +
                   0.5 * matrix_.row_times(j, x, i.first, i.last) + matrix_.row_times(j, x, i.last, x.size()));
        }
        by_player[i.index] = cost;
      }
    });
  }

  bool gradients(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan out) const override {
    vectorized([&] {
      for (std::size_t j = 0; j < x.size(); ++j) out[j] = matrix_.row_times(j, x, 0, x.size()) + offset_[j];
    });
    return true;
  }

  bool potentials(ConstLaneSpan x, std::size_t /*lanes*/, Lanes& out) const override {
    if (!has_potential_) return false;
    out = 0;
    for (std::size_t j = 0; j < x.size(); ++j)
      out += x[j] * (0.5 * matrix_.row_times(j, x, 0, x.size()) + offset_[j]);
    return true;
  }

 private:
  Matrix matrix_;
  std::vector<double> offset_;
  bool has_potential_;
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
