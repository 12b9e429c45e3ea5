// One lane's projection onto a large polytope, with slabs in the lanes. Compiled once per target.
//
// The projection of v is x = v - sum of m_s a_s, over the active slabs s. Each slab has one number in `levels`:
// a_s . x while it is inactive, and its bound plus m_s while it is active. Either must keep to a range. So each
// step takes the slab that is furthest outside its range, and switches it between the two states. That is a
// principal pivot of the normals' Gram matrix. The matrix is never updated: each pivot subtracts w w' / d from
// it, and only the column that the next pivot needs is put together.
#if defined(NASHLAG_PIVOTING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef NASHLAG_PIVOTING_INL_H
#undef NASHLAG_PIVOTING_INL_H
#else
#define NASHLAG_PIVOTING_INL_H
#endif

#include "core/math/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace nashlag::HWY_NAMESPACE {

class Pivoting {
 public:
  /// The memory of one thread. It holds nothing from one projection to the next.
  struct Room {
    LaneVector numbers;
    std::vector<double> factors, inverses;
    std::vector<std::size_t> active;
  };

  HWY_INLINE Pivoting(const Slabs& slabs, Room& room)
      : slabs_(slabs),
        table_(*slabs.pivot_table),
        n_(slabs.faces.dimension),
        width_(table_.low.size()),
        most_pivots_(4 * n_ + 8),
        active_(room.active) {
    const std::size_t size = table_.point_width + (6 + most_pivots_) * width_;
    if (room.numbers.size() < size) room.numbers.resize(size);
    for (std::vector<double>* list : {&room.factors, &room.inverses}) list->resize(most_pivots_);
    factors_ = room.factors.data();
    inverses_ = room.inverses.data();
    x_ = room.numbers.data();
    levels_ = x_ + table_.point_width;
    low_ = levels_ + width_, high_ = low_ + width_, along_ = high_ + width_, spare_ = along_ + width_;
    pivots_ = spare_ + width_;
  }

  /// False, with `x` as it was, if it cannot vouch for an answer.
  HWY_INLINE bool project(ConstLaneSpan target, std::size_t lane, LaneSpan x) {
    for (std::size_t j = 0; j < table_.point_width; ++j) store(0.0, x_[j]);
    read_lane(target, lane, x_->data());
    const double tolerance = tolerance_at_x();
    if (!(tolerance < kLargestTolerance)) return false;
    for (std::size_t j = 0; j < width_; ++j) store(table_.low[j], low_[j]), store(table_.high[j], high_[j]);
    active_.clear();
    count_ = 0;
    for (double worst = multiply(x_, levels_); worst > tolerance;) {
      const std::size_t slab = std::bit_cast<std::uint64_t>(worst) & slabs_.number_bits;
      if (count_ + 2 > most_pivots_) return false;
      const double bound = at(levels_, slab) > at(high_, slab) ? at(high_, slab) : at(low_, slab);
      double diagonal = prepare(slab);
      if (!is_active(slab) && diagonal < kSafePivot) {
        if (!make_way(slab, bound)) return false;
        diagonal = prepare(slab);
      }
      worst = pivot(slab, bound, diagonal);
    }
    if (count_ > 0 && !find_x(tolerance)) return false;
    write_lane(x_->data(), lane, x);
    return true;
  }

 private:
  using Block = std::array<Wide, PivotTable::kBlock>;

  static constexpr double kLargestTolerance = 1e80;
  /// The square of the part of a unit normal that lies outside the span of the active ones.
  static constexpr double kSafePivot = 1e-6;

  static double& at(Lanes* row, std::size_t j) { return row->data()[j]; }
  static double at(const Lanes* row, std::size_t j) { return row->data()[j]; }

  template <class Visit>
  static HWY_INLINE void for_block(const Visit& visit) {
#pragma GCC unroll 4
    for (std::size_t j = 0; j < PivotTable::kBlock; ++j) visit(j);
  }

  /// Subtracts factor(k) * row(k) for each k below `count`.
  template <class Row, class Factor>
  static HWY_INLINE void subtract(Block& sum, std::size_t count, const Row& row, const Factor& factor) {
    for (std::size_t k = 0; k < count; ++k) {
      const Wide multiple = factor(k);
      const Lanes* const entries = row(k);
      for_block([&](std::size_t j) HWY_ATTR { sum[j] = fused_minus(multiple, entries[j], sum[j]); });
    }
  }

  /// Raises `worst` to the excesses of those levels, with their slabs' numbers in the last bits.
  HWY_INLINE void rank(const Wide& level, const Lanes& low, const Lanes& high, std::size_t j,
                       Wide& worst) const {
    const Wide excess = max_of(minus(level, high), minus(low, level));
    worst = max_of(worst, either(unless(std::bit_cast<double>(slabs_.number_bits), excess), table_.numbers[j]));
  }

  static HWY_INLINE double largest(const Wide& values) {
    Vector most = values.parts[0];
    for (std::size_t p = 1; p < kParts; ++p) most = max_of(most, values.parts[p]);
    return hn::GetLane(hn::MaxOfLanes(Doubles(), most));
  }

  HWY_INLINE double tolerance_at_x() const {
    Wide sizes = 0.0;
    for (std::size_t j = 0; j < table_.point_width; ++j) sizes = plus(sizes, size_of(x_[j]));
    Lanes sum;
    store(sizes, sum);
    return kViolation * (slabs_.least_size + sum_of_lanes(sum));
  }

  /// Writes each normal's product with `point`, and returns the largest excess over the slabs' own bounds.
  HWY_INLINE double multiply(const Lanes* point, Lanes* products) const {
    Wide worst = -1.0;
    for (std::size_t first = 0; first < width_; first += PivotTable::kBlock) {
      Block sum;
      sum.fill(0.0);
      subtract(
          sum, n_, [&](std::size_t t) { return &table_.negated_columns[t * width_ + first]; },
          [&](std::size_t t) { return at(point, t); });
      for_block([&](std::size_t j) HWY_ATTR {
        store(sum[j], products[first + j]);
        rank(sum[j], table_.low[first + j], table_.high[first + j], first + j, worst);
      });
    }
    return largest(worst);
  }

  /// Valid until the next call.
  HWY_INLINE const Lanes* gram_row(std::size_t slab) const {
    if (!table_.gram.empty()) return &table_.gram[slab * width_];
    multiply(table_.normal(slab), spare_);
    return spare_;
  }

  bool is_active(std::size_t slab) const { return std::isinf(at(low_, slab) - at(high_, slab)); }
  /// Of an active slab.
  double bound_of(std::size_t slab) const {
    return std::isinf(at(low_, slab)) ? at(high_, slab) : at(low_, slab);
  }
  double side_of(std::size_t slab) const { return std::isinf(at(low_, slab)) ? -1 : 1; }

  /// Sets the factors of the earlier pivots in that slab's column, and returns its entry on the diagonal.
  HWY_INLINE double prepare(std::size_t slab) {
    // The updates leave an active slab's entry on the diagonal too high by 2.
    double diagonal = is_active(slab) ? -1 : 1;
    for (std::size_t k = 0; k < count_; ++k) {
      const double entry = at(pivots_ + k * width_, slab);
      factors_[k] = entry * inverses_[k];
      diagonal -= factors_[k] * entry;
    }
    return diagonal;
  }

  /// Moves the slab's level to `bound`, and switches its state. Returns the largest excess that is left.
  HWY_INLINE double pivot(std::size_t slab, double bound, double diagonal) {
    const bool joins = !is_active(slab);
    const bool is_upper = bound == at(high_, slab);
    at(low_, slab) = !joins ? at(table_.low.data(), slab) : is_upper ? bound : -HUGE_VAL;
    at(high_, slab) = !joins ? at(table_.high.data(), slab) : is_upper ? HUGE_VAL : bound;
    joins ? active_.push_back(slab) : void(std::erase(active_, slab));
    inverses_[count_] = 1 / diagonal;
    const Wide step = (at(levels_, slab) - bound) * inverses_[count_];
    const Lanes* const gram = gram_row(slab);
    const Wide number = std::bit_cast<double>(std::uint64_t{slab});
    Lanes* const w = pivots_ + count_ * width_;
    Wide worst = -1.0;
    for (std::size_t first = 0; first < width_; first += PivotTable::kBlock) {
      Block column;
      for_block([&](std::size_t j) HWY_ATTR {
        column[j] = minus(gram[first + j], both(same_bits(table_.numbers[first + j], number), 1.0));
      });
      subtract(
          column, count_, [&](std::size_t k) { return pivots_ + k * width_ + first; },
          [&](std::size_t k) { return factors_[k]; });
      for_block([&](std::size_t j) HWY_ATTR {
        const Wide level = fused_minus(step, column[j], levels_[first + j]);
        store(column[j], w[first + j]);
        store(level, levels_[first + j]);
        rank(level, low_[first + j], high_[first + j], first + j, worst);
      });
    }
    ++count_;
    return largest(worst);
  }

  /// For a slab whose normal depends on the active ones: frees that one whose multiplier it would use up first.
  HWY_INLINE bool make_way(std::size_t slab, double bound) {
    const double side = bound == at(high_, slab) ? 1 : -1;
    const Lanes* const gram = gram_row(slab);
    double least = HUGE_VAL;
    std::size_t freed = slab;
    for (const std::size_t other : active_) {
      double rate = at(gram, other);
      for (std::size_t k = 0; k < count_; ++k) rate -= factors_[k] * at(pivots_ + k * width_, other);
      const double reach = (at(levels_, other) - bound_of(other)) / (side * rate);
      if (side * rate * side_of(other) > 1e-3 && reach < least) least = reach, freed = other;
    }
    if (freed != slab) pivot(freed, bound_of(freed), prepare(freed));
    return freed != slab;
  }

  template <class Factor>
  HWY_INLINE void move_x(const Factor& factor) {
    for (std::size_t first = 0; first < table_.point_width; first += PivotTable::kBlock) {
      Block sum;
      for_block([&](std::size_t j) HWY_ATTR { sum[j] = x_[first + j]; });
      subtract(
          sum, active_.size(), [&](std::size_t k) { return table_.normal(active_[k]) + first; },
          [&](std::size_t k) { return factor(active_[k]); });
      for_block([&](std::size_t j) HWY_ATTR { store(sum[j], x_[first + j]); });
    }
  }

  /// Whether no face is violated, and the active ones are met.
  HWY_INLINE bool holds_at_x() {
    double miss = multiply(x_, along_);
    for (const std::size_t slab : active_) miss = std::max(miss, std::abs(at(along_, slab) - bound_of(slab)));
    return miss <= tolerance_at_x();
  }

  /// The optimality conditions are checked at x itself, so the rounding of the pivots cannot spoil an answer.
  /// A far target leaves more rounding than they allow, and one correction of the multipliers takes that away.
  HWY_INLINE bool find_x(double tolerance) {
    move_x([&](std::size_t slab) { return at(levels_, slab) - bound_of(slab); });
    if (holds_at_x()) return true;
    Lanes* const change = pivots_ + count_ * width_;
    for (std::size_t j = 0; j < width_; ++j) store(0.0, change[j]);
    std::fill_n(factors_, count_, 0);
    for (const std::size_t slab : active_) {
      const double miss = bound_of(slab) - at(along_, slab);
      const Lanes* const gram = gram_row(slab);
      for (std::size_t j = 0; j < width_; ++j) store(fused(miss, gram[j], change[j]), change[j]);
      at(change, slab) -= 2 * miss;
      for (std::size_t k = 0; k < count_; ++k) factors_[k] += miss * at(pivots_ + k * width_, slab);
    }
    for (std::size_t k = 0; k < count_; ++k) {
      for (std::size_t j = 0; j < width_; ++j)
        store(fused_minus(factors_[k] * inverses_[k], pivots_[k * width_ + j], change[j]), change[j]);
    }
    move_x([&](std::size_t slab) { return at(change, slab); });
    return holds_at_x() && std::ranges::all_of(active_, [&](std::size_t slab) {
             return side_of(slab) * (at(levels_, slab) - bound_of(slab) + at(change, slab)) >= -tolerance;
           });
  }

  const Slabs& slabs_;
  const PivotTable& table_;
  std::size_t n_, width_, most_pivots_;
  std::size_t count_ = 0;  ///< Of the pivots so far.
  std::vector<std::size_t>& active_;
  double *factors_, *inverses_;  ///< By pivot. The second is 1 / d.
  Lanes* x_;
  // By slab. The range of an active one is open at one end.
  Lanes *levels_, *low_, *high_, *along_, *spare_;
  Lanes* pivots_;  ///< Each one's w, and a spare row after the last.
};

}  // namespace nashlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
