#pragma once

#include "core/methods/robust/windows.h"

namespace nashlag::robust {

/// Projected gradient steps, whose size, momentum and optimism each block takes from its last two gradients.
class StepRule {
 public:
  StepRule(const Space& blocks, ConstLaneSpan start, const Constants& constants, const Remember& remember)
      : blocks_(blocks), c_(constants), target_(zero_lanes(start.size())), projected_(target_) {
    for (LaneSpan* part : {&x_, &move_, &mapping_}) *part = remember(start.size());
    for (LaneSpan* part : {&steepest_, &steps_, &scale_, &size_, &rotation_, &variance_, &noise_share_})
      *part = remember(blocks.players().size());
    std::ranges::copy(start, x_.begin());
  }

  ConstLaneSpan x() const { return x_; }
  const Lanes& size(std::size_t b) const { return size_[b]; }
  const Lanes& steepest(std::size_t b) const { return steepest_[b]; }
  /// The variance of the last gradient, over the square of what it had to show.
  const Lanes& noise_share(std::size_t b) const { return noise_share_[b]; }

  /// `radii` and `noisy` are those of the windows that have ended.
  void step(const Estimates& estimates, ConstLaneSpan radii, ConstLaneSpan noisy) {
    vectorized([&] {
      for (const Slice& b : blocks_.players()) try_step(b, estimates);
    });
    blocks_.project(target_, estimates.fresh, projected_);
    vectorized([&] {
      for (const Slice& b : blocks_.players()) adapt(b, estimates, radii[b.index], noisy[b.index]);
    });
    blocks_.project(target_, estimates.fresh, projected_);
    vectorized([&] {
      for (const Slice& b : blocks_.players()) move(b, estimates.fresh[b.index]);
    });
  }

 private:
  double inner_radius(const Slice& b) const { return blocks_.sets()[b.index]->inner_ball().radius; }
  static Lanes square_of(const Slice& b, ConstLaneSpan vector) {
    return dot(vector.subspan(b.first, b.size()), vector.subspan(b.first, b.size()));
  }

  /// The step size is a scale in the block's own units. That scale falls no faster than 1 / steps, or a kink
  /// would stop it.
  void try_step(const Slice& block, const Estimates& estimates) {
    const std::size_t b = block.index;
    const Lanes length = sqrt(square_of(block, estimates.gradient));
    const Lanes error = sqrt(estimates.variance[b]);
    const Lanes sure = larger(steepest_[b], length - c_.margin * c_.margin * error);
    set_where(estimates.fresh[b], steepest_[b], where(steepest_[b], sure, length + error));
    const Lanes steps = where(steepest_[b], estimates.fresh[b], 0);
    steps_[b] += where(steps, 1, 0);
    set_where(steps, scale_[b], larger(scale_[b], 1 / steps_[b]));
    set_where(steps, size_[b], scale_[b] * inner_radius(block) / steepest_[b]);
    for (std::size_t j = block.first; j < block.last; ++j)
      target_[j] = x_[j] - size_[b] * estimates.gradient[j];
  }

  /// It compares gradient mappings, which are the gradients as far as the set lets them act.
  void adapt(const Slice& block, const Estimates& estimates, const Lanes& radius, const Lanes& noisy) {
    const std::size_t b = block.index;
    const Lanes& fresh = estimates.fresh[b];
    const Lanes& variance = estimates.variance[b];
    const Lanes before = square_of(block, mapping_);
    const Lanes last_move = sqrt(square_of(block, move_));
    Lanes along = 0;
    for (std::size_t j = block.first; j < block.last; ++j) {
      const Lanes mapping = ratio(x_[j] - projected_[j], size_[b], 0);
      target_[j] = mapping - mapping_[j];
      along += target_[j] * move_[j];
      set_where(fresh, mapping_[j], mapping);
    }
    const Lanes now = square_of(block, mapping_);
    const Lanes change = square_of(block, target_);
    const Lanes least = ratio(c_.resolution * inner_radius(block), size_[b], 1);
    const Lanes noise = variance + variance_[b] + least * least;
    const Lanes signal = now + before;
    const Lanes whole = signal + c_.margin * noise;
    const Lanes agreement = (signal - change) / whole;
    // Under real noise, a step grows until it overshoots a little. Otherwise noise would hide that it is short.
    const Lanes wanted =
        c_.agreement / whole *
        ((1 + rotation(b) / 2) * larger(signal - c_.margin * noise, 0) - noisy * smaller(noise, signal));
    const Lanes compares = where(steps_[b] - 1, fresh, 0);
    const Lanes factor = where(compares, exp(c_.rate * (agreement - wanted)), 1);
    scale_[b] = factor * scale_[b];
    size_[b] = factor * size_[b];
    const Lanes across = 1 - ratio(along, sqrt(change) * last_move, 1 - rotation_[b]);
    rotation_[b] += where(
        compares, 2 / (steps_[b] + 4) * change / (change + c_.margin * noise) * (across - rotation_[b]), 0);

    const Lanes momentum = larger(agreement, 0) * (1 - rotation(b));
    const Lanes optimism = c_.optimism * rotation(b) * signal / whole;
    // An outlier must not throw the point further than it has lately looked or moved.
    const Lanes size = smaller(size_[b], ratio(c_.margin * (radius + last_move), sqrt(variance), size_[b]));
    for (std::size_t j = block.first; j < block.last; ++j)
      target_[j] = x_[j] + momentum * move_[j] - size * (estimates.gradient[j] + optimism * target_[j]);
    // A block that rests on the boundary needs only the sign of its gradient.
    const Lanes pressure =
        where(least * least - now, square_of(block, estimates.gradient) / (c_.margin * c_.margin), 0);
    set_where(fresh, noise_share_[b], variance / (now + least * least + pressure));
    set_where(fresh, variance_[b], variance);
  }

  Lanes rotation(std::size_t b) const { return smaller(rotation_[b], 1); }

  /// The last bit of the way is taken at once, so that a boundary is reached.
  void move(const Slice& block, const Lanes& fresh) {
    for (std::size_t j = block.first; j < block.last; ++j) target_[j] = projected_[j] - x_[j];
    const Lanes far =
        sqrt(square_of(block, target_)) - std::numeric_limits<double>::epsilon() * inner_radius(block);
    for (std::size_t j = block.first; j < block.last; ++j) {
      set_where(fresh, move_[j], c_.relaxation * target_[j]);
      set_where(fresh, x_[j], where(far, x_[j] + move_[j], projected_[j]));
    }
  }

  const Space& blocks_;
  const Constants& c_;
  LaneSpan x_, move_, mapping_;
  LaneSpan steepest_, steps_, scale_, size_, variance_, noise_share_;
  LaneSpan rotation_;  ///< 0 where the gradient changes along the moves, and 1 where it changes across them.
  LaneVector target_, projected_;
};

}  // namespace nashlag::robust
