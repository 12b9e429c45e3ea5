#include "core/solver/scaling.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace nashlag {
namespace {

/// By block. The moves start a little inside, where the boundary does not block them.
std::vector<double> changes_of_gradient(GameOracle& oracle, Joint x, const Joint& length) {
  const double probe = 10 * standard_for(oracle).probe;
  const std::vector<Block>& blocks = oracle.blocks();
  for (const Block& block : blocks) {
    for (std::size_t j = block.first; j < block.last; ++j)
      x[j] += std::min(4 * probe * length[j] / block.size, 1.0) * (oracle.space().centre()[j] - x[j]);
  }
  const Joint gradient = oracle.pseudo_gradient(x);
  std::vector<double> change(blocks.size());
  for (Joint direction : oracle.probes()) {
    // As in power iteration, each response is the next direction, which finds the stiffest.
    for (int round = 0; round < 3; ++round) {
      const Joint moved = oracle.pseudo_gradient(stepped(oracle, x, length, direction, probe));
      for (std::size_t b = 0; b < blocks.size(); ++b) {
        const double gap = blocks[b].gap(moved, gradient);
        if (!(gap > 0 && std::isfinite(gap))) continue;
        change[b] = std::max(change[b], gap / probe);
        for (std::size_t j = blocks[b].first; j < blocks[b].last; ++j)
          direction[j] = (moved[j] - gradient[j]) / gap;
      }
    }
  }
  return change;
}

}  // namespace

double length_of(const Block& block, const Joint& x, double floor) {
  const double magnitude = block.largest(x);
  // A small set far from 0 cannot be resolved more finely than its coordinates are.
  return std::max(std::clamp(magnitude, floor * block.size, block.size), 1e-4 * magnitude);
}

Joint stepped(GameOracle& oracle, const Joint& x, const Joint& step, const Joint& gradient, double factor) {
  Joint target(x.size());
  for (std::size_t j = 0; j < x.size(); ++j) target[j] = x[j] - factor * step[j] * gradient[j];
  return oracle.project(target);
}

Scaling::Scaling(GameOracle& oracle, const Joint& x, double floor) {
  const std::vector<Block>& blocks = oracle.blocks();
  for (const Block& block : blocks) length_.resize(block.last, length_of(block, x, floor));
  const Derivatives derivatives = oracle.derivatives(x);
  const std::vector<double> change = changes_of_gradient(oracle, x, length_);
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    // F itself gives a scale to a linear cost, and keeps a boundary's share of F above rounding.
    const double stiffness = change[b] + 1e-3 * blocks[b].largest(derivatives.values);
    stiffness_.resize(blocks[b].last, stiffness);
    step_.resize(blocks[b].last, stiffness > 0 ? length_[blocks[b].first] / stiffness : 0);
  }
  const Joint nearest = stepped(oracle, x, step_, derivatives.values);
  for (const Block& block : blocks) {
    const double error = block.largest(derivatives.error);
    const double seen = block.gap(x, nearest) / length_[block.first];
    const double unseen = error == 0 ? 0 : error / stiffness_[block.first];
    const double residual = seen + unseen;
    lost_in_error_ = lost_in_error_ && seen <= 2 * unseen;
    scaled_residual_ =
        std::isnan(residual) ? std::numeric_limits<double>::infinity() : std::max(scaled_residual_, residual);
  }
}

}  // namespace nashlag
