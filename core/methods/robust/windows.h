#pragma once

#include <cmath>

#include "core/methods/lane_state.h"
#include "core/methods/robust/codes.h"

namespace nashlag::robust {

/// What the windows that have just ended say. All but the gradient are by block.
struct Estimates {
  explicit Estimates(const Space& blocks)
      : gradient(zero_lanes(blocks.dimension())),
        fresh(zero_lanes(blocks.players().size())),
        variance(fresh),
        noise(fresh) {}

  LaneVector gradient;
  LaneVector fresh;     ///< Positive where a window has ended, and a cost came in it.
  LaneVector variance;  ///< Of the gradient, summed over its coordinates.
  LaneVector noise;     ///< The standard deviation of half of a pair's difference.
};

/// What a pair's difference counts for, at the narrow and at the wide radius.
struct Weights {
  Lanes narrow, wide;
};

/// To extrapolate is to take (4 G(narrow) - G(wide)) / 3, from three periods of the one and one of the other.
inline Weights weights_for(const Lanes& extrapolates, const Lanes& narrow, const Lanes& wide) {
  return {where(extrapolates, 16.0 / 9, 1) / narrow, where(extrapolates, -4.0 / 3, 1) / wide};
}

/// A block holds its point for a window of whole periods, and sums its pairs' differences against each column.
class Windows {
 public:
  Windows(const Space& blocks, const Codes& codes, const Remember& remember)
      : codes_(codes),
        sums_(remember(blocks.dimension())),
        spares_(remember(kSpares * blocks.players().size())) {
    for (LaneSpan* part : {&start_, &end_, &pairs_, &arrivals_, &ages_, &narrow_, &wide_, &squares_})
      *part = remember(blocks.players().size());
  }

  void open(std::size_t b, const Lanes& opens, double now, const Lanes& periods, const Weights& weights) {
    set_where(opens, start_[b], now);
    set_where(opens, end_[b], now + periods * codes_.period());
    set_where(opens, narrow_[b], weights.narrow);
    set_where(opens, wide_[b], weights.wide);
  }

  /// `block` is its free coordinates, and `columns` has theirs.
  void add(const Slice& block, const std::uint32_t* columns, const Pairs& pair, const Lanes& difference,
           const Lanes& now) {
    const std::size_t b = block.index;
    const Lanes inside =
        where(pair.iteration - start_[b], where(pair.iteration - end_[b], 0, pair.is_second), 0);
    const Lanes weight = inside * where(pair.is_wide, wide_[b], narrow_[b]);
    const Lanes term = where(inside, weight * difference, 0);
    pairs_[b] += inside;
    squares_[b] += weight * weight;
    arrivals_[b] += pair.is_second;
    ages_[b] += pair.is_second * (now - larger(pair.iteration, start_[b]));
    for (std::uint32_t s = 0; s < kSpares; ++s) spares_[b * kSpares + s] += term * pair.spares[s];
    for (std::size_t j = block.first; j < block.last; ++j) sums_[j] += term * pair.entry(columns[j]);
  }

  /// Positive where all pairs have come, or the rest are overdue.
  Lanes is_over(std::size_t b, double now, const Lanes& patience) const {
    return where(2 * pairs_[b] + 1 - (end_[b] - start_[b]), 1,
                 (now - end_[b]) * arrivals_[b] - patience * ages_[b]);
  }
  const Lanes& start(std::size_t b) const { return start_[b]; }

  /// Empties the window where it is over. The gradient is still to be lifted.
  void close(const Slice& block, const Lanes& over, Estimates& estimates) {
    const std::size_t b = block.index;
    const auto n = static_cast<double>(block.size());
    const Lanes share = 0.5 / larger(pairs_[b], 1);
    const LaneSpan spares = spares_.subspan(b * kSpares, kSpares);
    const Lanes power = dot(spares, spares) / kSpares;
    estimates.fresh[b] = where(over, pairs_[b], 0);
    estimates.variance[b] = n * n * share * share * power;
    estimates.noise[b] = sqrt(ratio(power, squares_[b], 0)) / 2;
    for (std::size_t j = block.first; j < block.last; ++j) {
      estimates.gradient[j] = std::sqrt(n) * share * sums_[j];
      set_where(over, sums_[j], 0);
    }
    for (Lanes& spare : spares) set_where(over, spare, 0);
    for (const LaneSpan part : {pairs_, arrivals_, ages_, squares_}) set_where(over, part[b], 0);
  }

 private:
  const Codes& codes_;
  LaneSpan sums_, spares_;
  LaneSpan start_, end_;      ///< It has the iterations after its start, up to its end.
  LaneSpan pairs_, squares_;  ///< How many have come, and the sum of their squared weights.
  LaneSpan arrivals_, ages_;  ///< Of all that came since its start, and how long they took since then.
  LaneSpan narrow_, wide_;
};

}  // namespace nashlag::robust
