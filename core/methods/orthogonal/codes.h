// Each coordinate of the game is perturbed along a column of a Sylvester-Hadamard matrix, a row per iteration.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "nashlag/method.h"

namespace nashlag::orthogonal {

/// What all players work out alike from the game's dimensions.
struct Layout {
  explicit Layout(std::span<const std::size_t> dimensions);

  bool shared;         ///< Whether the game is so large that all players use the same columns.
  std::size_t period;  ///< The order of the matrix.
  std::size_t spares;  ///< How many of the last columns are listened to. They belong to nobody.
};

/// A code is a column times a sign. Where each coordinate has its own column, the sign alternates by period,
/// which cancels second-order terms. Where they are shared, each player draws its signs, which turns the
/// others' perturbations into noise.
class Codes {
 public:
  Codes(const LearnerSetup& setup, std::span<const std::size_t> dimensions);

  const Layout& layout() const { return layout_; }
  std::size_t first_column(const Slice& player) const { return first_columns_[player.index]; }

  /// The unit directions of iteration k, before `Space::lift`.
  void write(std::uint64_t k, LaneSpan directions);
  /// The player's sign at each iteration of a period. Periods are numbered from 0.
  void write_signs(const Slice& player, const Lanes& number, LaneSpan signs) const;

 private:
  using Words = std::array<std::uint64_t, kLanes>;

  /// The drawn signs of 64 iterations, as bits.
  std::uint64_t word(const Slice& player, std::size_t lane, std::uint64_t number) const;

  const Space& space_;
  Layout layout_;
  std::vector<std::size_t> numbers_;  ///< Of its players, in the game.
  Words seeds_;
  std::vector<std::size_t> first_columns_;
  std::vector<double> amplitudes_;
  std::vector<double> parity_;  ///< Row t and column m of the matrix is entry t & m.
  std::vector<Words> words_;    ///< By player: those of `word_number_`.
  std::uint64_t word_number_ = ~std::uint64_t{0};
};

/// Replaces the values by their products with each column. Their number is a power of two.
void hadamard_transform(LaneSpan values);

}  // namespace nashlag::orthogonal
