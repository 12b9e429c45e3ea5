#include <fmt/format.h>

#include "core/archive/archive.h"
#include "core/learning/random_directions.h"
#include "core/math/lane_access.h"
#include "core/sets/affine_hull.h"
#include "core/sets/set_group.h"
#include "nashlag/method.h"

namespace nashlag {
namespace {

/// x in proportion to exp(logits). A simplex without a total has a slack coordinate, whose logit is 0.
void softmax(const Set& simplex, ConstLaneSpan logits, const Lanes& moving, LaneSpan weights, LaneSpan x) {
  const AffineHull* const hull = simplex.hull();
  Lanes top = hull != nullptr ? logits[0] : Lanes(0);
  for (const Lanes& logit : logits) top = where(logit - top, logit, top);
  Lanes total = hull != nullptr ? Lanes(0) : exp(0 - top);
  for (std::size_t j = 0; j < x.size(); ++j) {
    weights[j] = exp(logits[j] - top);
    total += weights[j];
  }
  const Lanes inverse = (hull != nullptr ? hull->ties().values[0] : 1) / total;
  for (std::size_t j = 0; j < x.size(); ++j) x[j] = where(moving, weights[j] * inverse, x[j]);
}

}  // namespace

Lanes LearnerSetup::parameter(const std::string& name) const {
  Lanes values;
  for (std::size_t lane = 0; lane < kLanes; ++lane) values[lane] = settings[lane]->parameters.at(name);
  return values;
}

std::string Parameter::text_of(double value) const {
  return choices.empty() ? fmt::to_string(value) : choices.at(static_cast<std::size_t>(value));
}

MethodSettings MethodType::defaults() const {
  MethodSettings settings{.step = step, .radius = radius.value_or(Schedule{}), .feedback = feedback};
  for (const Parameter& parameter : parameters) settings.parameters[parameter.name] = parameter.fallback;
  return settings;
}

Learner::Learner(const LearnerSetup& setup)
    : space_(setup.space),
      first_player_(setup.first_player),
      numbers_(setup.numbers),
      dimensions_(setup.dimensions),
      point_{setup.starts.empty() ? in_every_lane(setup.start)
                                  : LaneVector(setup.starts.begin(), setup.starts.end()),
             {}} {
  for (const SetPtr& set : space_.sets()) {
    inverse_radii_.insert(inverse_radii_.end(), set->dimension(), 1 / set->inner_ball().radius);
    if (const SetGroup* const group = as_group(*set)) {
      group_centres_.insert(group_centres_.end(), group->centres().begin(), group->centres().end());
      group_inverse_radii_.resize(group_centres_.size(), 1 / group->radii());
    }
  }
  if (setup.settings[0]->mirror != Mirror::kEntropic) return;
  for (const Slice& i : players()) {
    const ConstLaneSpan own = position().subspan(i.first, i.size());
    const Lanes slack = space_.intrinsic_dimension(i) < i.size() ? Lanes(1) : Lanes(1 - sum_of(own));
    for (const Lanes& x : own) point_.logits.push_back(log(x / slack));
  }
}

void Learner::direct(const Aim& aim) { aim.random.draw(aim.iteration, aim.direction); }

void Learner::play(const Round& round, const Query& query) { perturb(point_.x, round, query); }

void Learner::update(const Round& round, LaneSpan gradient, ConstLaneSpan moving) {
  descend(point_, round.step, gradient, moving);
}

std::vector<LaneSpan> Learner::state() {
  std::vector<LaneSpan> parts = {point_.x, point_.logits};
  parts.insert(parts.end(), memory_.begin(), memory_.end());
  return parts;
}

void Learner::transfer_state(Archive& archive) {
  for (const LaneSpan part : state()) archive(part);
  for (LaneVector& list : lists_) archive(list);
}

std::span<const std::size_t> Learner::game_dimensions() const {
  if (dimensions_.empty())
    throw std::invalid_argument("this method needs the size of the game: give `PlayerOptions::dimensions`");
  return dimensions_;
}

LaneSpan Learner::remember() { return remember(space_.dimension()); }

LaneSpan Learner::remember(std::size_t count) { return memory_.emplace_back(zero_lanes(count)); }

void Learner::perturb(ConstLaneSpan x, const Round& round, const Query& query) const {
  const auto around = [&](const auto* centre, const auto* inverse) {
    vectorized([=, &round, size = x.size(), x = x.data(), played = query.played.data(),
                direction = query.direction.data()] {
      const Lanes radius = round.radius;
#pragma GCC unroll 4
      for (std::size_t j = 0; j < size; ++j)
        played[j] = x[j] + radius * (inverse[j] * (centre[j] - x[j]) + direction[j]);
    });
  };
  group_centres_.empty() ? around(space_.centre().data(), inverse_radii_.data())
                         : around(group_centres_.data(), group_inverse_radii_.data());
}

void Learner::perturb(ConstLaneSpan x, ConstLaneSpan radii, const Query& query) const {
  const double* const centre = space_.centre().data();
  const double* const inverse = inverse_radii_.data();
  vectorized([=, slices = players(), played = query.played, direction = query.direction] {
    for (const Slice& i : slices) {
      const Lanes& radius = radii[i.index];
      for (std::size_t j = i.first; j < i.last; ++j)
        played[j] = x[j] + radius * (inverse[j] * (centre[j] - x[j]) + direction[j]);
    }
  });
}

void Learner::scale_directions(const Feedback& feedback, LaneSpan gradient) const {
  vectorized([&] {
    // Copies, since a store to `Lanes` could otherwise change any of these pointers.
    const Slice* free = space_.free_places().data();
    const Lanes* const cost = feedback.cost.data();
    const Lanes* const radius = feedback.radius.data();
    const Lanes* const direction = feedback.direction.data();
    Lanes* const out = gradient.data();
    for (const Slice i : players()) {
      const Lanes weight = static_cast<int>(free++->size()) * cost[i.index] / radius[i.index];
      for (std::size_t j = i.first; j < i.last; ++j) out[j] = weight * direction[j];
    }
  });
}

void Learner::descend(Point& point, const Lanes& step, LaneSpan gradient, ConstLaneSpan moving) const {
  if (point.logits.empty()) {
    vectorized([&step, x = point.x.data(), target = gradient.data(), size = gradient.size()] {
      const Lanes length = step;  // NOLINT(performance-*): a store could otherwise change it.
#pragma GCC unroll 4
      for (std::size_t j = 0; j < size; ++j) target[j] = x[j] - length * target[j];
    });
    space_.project(gradient, moving, point.x);
    return;
  }
  vectorized([&] {
    for (const Slice& i : players()) {
      for (std::size_t j = i.first; j < i.last; ++j) {
        point.logits[j] = where(moving[i.index], point.logits[j] - step * gradient[j], point.logits[j]);
      }
      softmax(*space_.sets()[i.index], LaneSpan(point.logits).subspan(i.first, i.size()), moving[i.index],
              gradient.subspan(i.first, i.size()), LaneSpan(point.x).subspan(i.first, i.size()));
    }
  });
}

}  // namespace nashlag
