#include "core/methods/orthogonal/descent.h"

#include <algorithm>

#include "core/sets/box.h"

namespace nashlag::orthogonal {
namespace {

/// In round trips.
constexpr double kSmoothing = 0.7;
constexpr double kVelocityMemory = 2;

}  // namespace

EndedEpochs::EndedEpochs(const Space& space)
    : point(zero_lanes(space.dimension())),
      gradient(point),
      length(zero_lanes(space.players().size())),
      trip(length),
      scatter(length) {}

std::vector<Descent::Block> Descent::blocks_of(const Space& space) {
  std::vector<Block> blocks;
  for (const Slice& i : space.players()) {
    const Set& set = *space.sets()[i.index];
    const auto* const box = dynamic_cast<const BoxSet*>(&set);
    if (box == nullptr) blocks.push_back({{blocks.size(), i.first, i.last}, i.index, set.inner_ball().radius});
    for (std::size_t j = 0; j < i.size() && box != nullptr; ++j) {
      blocks.push_back(
          {{blocks.size(), i.first + j, i.first + j + 1}, i.index, (box->upper()[j] - box->lower()[j]) / 2});
    }
  }
  return blocks;
}

std::vector<double> Descent::widths() const {
  std::vector<double> widths(blocks_.size());
  std::ranges::transform(blocks_, widths.begin(), &Block::width);
  return widths;
}

Descent::Descent(const Space& space, ConstLaneSpan start, const Remember& remember)
    : space_(space),
      blocks_(blocks_of(space)),
      first_blocks_(space.players().size() + 1),
      rule_(widths(), remember),
      rates_(remember(blocks_.size())),
      walked_(remember(blocks_.size())),
      target_(zero_lanes(start.size())),
      moved_(target_) {
  for (const Block& block : blocks_) first_blocks_[block.player + 1] = block.index + 1;
  for (LaneSpan* state :
       {&x_, &extrapolated_, &mean_, &velocity_, &last_point_, &last_gradient_, &move_, &response_, &change_})
    *state = remember(start.size());
  for (const LaneSpan point : {x_, extrapolated_, mean_, last_point_}) std::ranges::copy(start, point.begin());
}

Lanes Descent::inverse_curvature(const Slice& player, double now) const {
  const std::size_t first = first_blocks_[player.index];
  const std::size_t count = first_blocks_[player.index + 1] - first;
  Lanes sum = 0;
  for (const Lanes& rate : rates_.subspan(first, count)) sum += ratio(1, rate, 0);
  return ratio(now * static_cast<double>(count), sum, 0);
}

void Descent::extrapolate_into(const EndedEpochs& epochs, LaneSpan point) {
  vectorized([&] {
    for (const Block& block : blocks_) {
      const Lanes reach = rule_.optimism(block.index) * rule_.step(block.index);
      for (std::size_t j = block.first; j < block.last; ++j) target_[j] = x_[j] - reach * epochs.gradient[j];
    }
  });
  space_.project(target_, epochs.length, point);
}

/// `moved_` is where the new gradient would lead, so it differs from `extrapolated_` by the part of its change
/// that counts.
Evidence Descent::weigh(const Block& block, const EndedEpochs& epochs, double now) {
  const Lanes length = epochs.length[block.player];
  Evidence seen = {
      length, length / epochs.trip[block.player], length / now, 0, 0, 0, 0, 0, 0, 0, walked_[block.index]};
  const Lanes kept = larger(1 - seen.share / kSmoothing, 0);
  const Lanes per_reach = ratio(1, rule_.optimism(block.index) * rule_.step(block.index), 0);
  for (std::size_t j = block.first; j < block.last; ++j) {
    const Lanes gradient = epochs.gradient[j];
    set_where(length, move_[j], kept * move_[j] + (epochs.point[j] - last_point_[j]));
    set_where(length, response_[j], kept * response_[j] + per_reach * (extrapolated_[j] - moved_[j]));
    set_where(length, change_[j], kept * change_[j] + where(per_reach, gradient - last_gradient_[j], 0));
    set_where(length, last_point_[j], epochs.point[j]);
    set_where(length, last_gradient_[j], gradient);
    seen.move += move_[j] * move_[j];
    seen.response += response_[j] * response_[j];
    seen.agreement += move_[j] * response_[j];
    seen.change += change_[j] * change_[j];
    seen.size += gradient * gradient;
    seen.strayed += (x_[j] - mean_[j]) * (x_[j] - mean_[j]);
  }
  const Lanes scatter = epochs.scatter[block.player] * block.size() / space_.players()[block.player].size();
  seen.noise = 2 * scatter / (1 + kept);
  return seen;
}

void Descent::set_target(const Block& block, const EndedEpochs& epochs, double now) {
  const Lanes length = epochs.length[block.player];
  const Lanes trip = epochs.trip[block.player];
  // With full optimism, dividing by the trip alone would leave a rotation undamped.
  const Lanes rate = rule_.step(block.index) / (trip + rule_.optimism(block.index) * (trip - length));
  set_where(length, rates_[block.index], rate);
  Lanes uphill = 0;
  for (std::size_t j = block.first; j < block.last; ++j) uphill += velocity_[j] * epochs.gradient[j];
  const Lanes momentum = rule_.momentum(block.index, uphill);
  const Lanes pull = rule_.anchoring(block.index) * StepRule::mean_rate(length / now);
  for (std::size_t j = block.first; j < block.last; ++j)
    target_[j] =
        x_[j] + length * (momentum * velocity_[j] - rate * epochs.gradient[j]) + pull * (mean_[j] - x_[j]);
}

void Descent::settle(const Block& block, const EndedEpochs& epochs, double now) {
  const Lanes length = epochs.length[block.player];
  const Lanes follow = length / (length + kVelocityMemory * epochs.trip[block.player]);
  const Lanes mean_rate = StepRule::mean_rate(length / now);
  Lanes walked = 0;
  for (std::size_t j = block.first; j < block.last; ++j) {
    const Lanes stride = moved_[j] - x_[j];
    walked += stride * stride;
    set_where(length, velocity_[j], velocity_[j] + follow * (stride / length - velocity_[j]));
    set_where(length, mean_[j], mean_[j] + mean_rate * (x_[j] - mean_[j]));
    set_where(length, x_[j], moved_[j]);
  }
  set_where(length, walked_[block.index], walked);
}

void Descent::step(const EndedEpochs& epochs, double now) {
  extrapolate_into(epochs, moved_);
  vectorized([&] {
    for (const Block& block : blocks_) {
      rule_.adapt(block.index, weigh(block, epochs, now));
      set_target(block, epochs, now);
    }
  });
  space_.project(target_, epochs.length, moved_);
  vectorized([&] {
    for (const Block& block : blocks_) settle(block, epochs, now);
  });
  extrapolate_into(epochs, extrapolated_);
}

}  // namespace nashlag::orthogonal
