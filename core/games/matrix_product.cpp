// Products of a matrix with a joint action in each lane. Several rows go through the columns together, so that
// their sums do not wait for each other. Each sum has the terms of `Matrix::row_times`, in its order.
#include "core/math/dispatch.h"

#include "core/games/matrix.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/games/matrix_product.cpp"
#include <hwy/foreach_target.h>

#include "core/math/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

/// As many as fit the registers.
constexpr std::size_t kRows = std::max<std::size_t>(1, 8 / kParts);
using RowSums = std::array<Lanes, kRows>;

/// Adds the columns [first, last) to the sums of the rows from `top` on. Rows past the end repeat the last.
HWY_INLINE void add_columns(const Matrix& matrix, std::size_t top, std::size_t first, std::size_t last,
                            const Lanes* x, RowSums& sums) {
  std::array<const double*, kRows> rows;
  std::array<Wide, kRows> held;
#pragma GCC unroll 8
  for (std::size_t r = 0; r < kRows; ++r) {
    rows[r] = matrix.row(std::min(top + r, matrix.size() - 1));
    held[r] = sums[r];
  }
#pragma GCC unroll 2
  for (std::size_t j = first; j < last; ++j) {
    const Wide factor = x[j];
#pragma GCC unroll 8
    for (std::size_t r = 0; r < kRows; ++r) held[r] = plus(held[r], times(rows[r][j], factor));
  }
#pragma GCC unroll 8
  for (std::size_t r = 0; r < kRows; ++r) store(held[r], sums[r]);
}

HWY_FLATTEN void product_kernel(const Matrix& matrix, ConstLaneSpan x, LaneSpan out) {
  for (std::size_t top = 0; top < x.size(); top += kRows) {
    RowSums sums;
    for (Lanes& sum : sums) store(0.0, sum);
    add_columns(matrix, top, 0, x.size(), x.data(), sums);
    for (std::size_t j = top; j < std::min(top + kRows, x.size()); ++j) store(sums[j - top], out[j]);
  }
}

HWY_FLATTEN void quadratic_costs_kernel(const Matrix& matrix, const double* offset,
                                        std::span<const Slice> players, ConstLaneSpan x, LaneSpan costs) {
  for (Lanes& cost : costs) store(0.0, cost);
  for (std::size_t top = 0; top < x.size(); top += kRows) {
    const std::size_t end = std::min(top + kRows, x.size());
    while (players.front().last <= top) players = players.subspan(1);
    RowSums sums;
    RowSums slopes;
    std::array<std::size_t, kRows> owners = {};
    for (Lanes& sum : sums) store(0.0, sum);
    std::size_t done = 0;
    // A row's sum starts anew at each end of its player's own block.
    for (auto i = players.begin(); i != players.end() && i->first < end; done = i++->last) {
      const std::size_t first = std::max(top, i->first) - top;
      const std::size_t last = std::min(end, i->last) - top;
      if (done < i->first) add_columns(matrix, top, done, i->first, x.data(), sums);
      for (std::size_t r = first; r < last; ++r) {
        store(plus(offset[top + r], sums[r]), slopes[r]);
        store(0.0, sums[r]);
      }
      add_columns(matrix, top, i->first, i->last, x.data(), sums);
      for (std::size_t r = first; r < last; ++r) {
        store(plus(slopes[r], times(0.5, sums[r])), slopes[r]);
        store(0.0, sums[r]);
        owners[r] = i->index;
      }
    }
    add_columns(matrix, top, done, x.size(), x.data(), sums);
    for (std::size_t r = 0; top + r < end; ++r)
      store(plus(costs[owners[r]], times(x[top + r], plus(slopes[r], sums[r]))), costs[owners[r]]);
  }
}

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nashlag {

void Matrix::times(ConstLaneSpan x, LaneSpan out) const { NASHLAG_KERNEL(product_kernel)(*this, x, out); }

void quadratic_costs(const Matrix& matrix, std::span<const double> offset, std::span<const Slice> players,
                     ConstLaneSpan x, LaneSpan by_player) {
  NASHLAG_KERNEL(quadratic_costs_kernel)(matrix, offset.data(), players, x, by_player);
}

}  // namespace nashlag
#endif
