#include "core/engine/recorder.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/game/pseudo_gradient.h"

namespace nashlag {
namespace {

constexpr double kAbsent = std::numeric_limits<double>::quiet_NaN();

}  // namespace

std::vector<std::uint32_t> log_spaced(std::uint32_t iterations, std::size_t per_decade) {
  std::vector<std::uint32_t> points;
  for (std::size_t i = 0;; ++i) {
    const double k = std::round(std::pow(10.0, static_cast<double>(i) / static_cast<double>(per_decade)));
    if (k >= iterations) break;
    if (points.empty() || k > points.back()) points.push_back(static_cast<std::uint32_t>(k));
  }
  points.push_back(iterations);
  return points;
}

Recorder::Recorder(const Batch& batch)
    : batch_(batch), trail_(batch), healthy_((1U << batch.runs.size()) - 1), results_(batch.runs.size()) {
  for (const Equilibrium& equilibrium : batch.equilibria) {
    const std::vector<double>& point = equilibrium.point;
    const double squares = std::inner_product(point.begin(), point.end(), point.begin(), 0.0);
    norms_.push_back(squares > 0 ? std::sqrt(squares) : 1);
    if (!least_potential_ || equilibrium.potential < least_potential_) least_potential_ = equilibrium.potential;
  }
  for (RunResult& result : results_) {
    result.curves.assign(kCurveCount * batch.recorded.size(), kAbsent);
    result.statistics.fill(kAbsent);
    result.statistics[kJumpingUntil] = 0;
  }
}

void Recorder::add_costs(ConstLaneSpan costs) {
  vectorized([&] {
    Lanes sum = 0;
    for (const Lanes& cost : costs) sum += cost;
    poison_ += 0 * sum;
  });
}

void Recorder::add_estimates(std::span<const Slice> players, ConstLaneSpan gradient, ConstLaneSpan moving) {
  vectorized([&] {
    Lanes total = 0;
    Lanes count = 0;
    for (const Slice& i : players) {
      Lanes squares = 0;
      for (std::size_t j = i.first; j < i.last; ++j) squares += gradient[j] * gradient[j];
      total += where(moving[i.index], squares, 0);
      count += where(moving[i.index], 1, 0);
    }
    estimate_squares_ += total;
    estimates_ += count;
  });
}

void Recorder::add_moves(const Space& space, ConstLaneSpan before, ConstLaneSpan after, ConstLaneSpan moving) {
  vectorized([&] {
    for (const Slice& i : space.players()) {
      const double radius = space.sets()[i.index]->inner_ball().radius;
      Lanes squares = 0;
      for (std::size_t j = i.first; j < i.last; ++j) squares += (after[j] - before[j]) * (after[j] - before[j]);
      move_squares_ += squares * (1 / (radius * radius));
      moves_ += where(moving[i.index], 1, 0);
    }
  });
}

Lanes Recorder::relative_distance(ConstLaneSpan x) const {
  Lanes least = 0;
  Lanes norm = 0;
  for (std::size_t e = 0; e < norms_.size(); ++e) {
    const std::vector<double>& point = batch_.equilibria[e].point;
    Lanes squares = 0;
    vectorized([&] {
      for (std::size_t j = 0; j < x.size(); ++j) squares += (x[j] - point[j]) * (x[j] - point[j]);
    });
    const Lanes nearer = e == 0 ? Lanes(1) : Lanes(least - squares);
    norm = where(nearer, norms_[e], norm);
    least = where(nearer, squares, least);
  }
  return sqrt(least) / norm;
}

void Recorder::store(Metric metric, const Lanes& values) {
  for (std::size_t lane = 0; lane < results_.size(); ++lane) {
    results_[lane].curves[metric * batch_.recorded.size() + point_] = values[lane];
  }
}

void Recorder::measure(const Teams& teams, ConstLaneSpan played) {
  position_.clear();
  for (const auto& team : teams)
    position_.insert(position_.end(), team->learner->position().begin(), team->learner->position().end());
  const ConstLaneSpan position = position_;
  const auto store_finite = [this](Metric metric, const Lanes& values) {
    store(metric, values);
    poison_ += 0 * values;
  };
  if (norms_.empty()) {
    for (const Lanes& coordinate : position) poison_ += 0 * coordinate;
  } else {
    store_finite(kDistance, relative_distance(played));
    store_finite(kBaseDistance, relative_distance(position));
  }
  store_finite(kResidual, natural_residuals(batch_.game, played, results_.size()));
  Lanes potential = 0;
  if (least_potential_ && batch_.game.potentials(played, results_.size(), potential)) {
    store_finite(kPotentialGap, potential - *least_potential_);
  }
  const std::uint32_t k = batch_.recorded[point_];
  if (!trail_.wants_average(k)) return;
  const ConstLaneSpan average = trail_.average(k);
  trail_.add_distance(norms_.empty() ? Lanes(kAbsent) : relative_distance(average));
  if (k == batch_.iterations()) trail_.finish(position, results_);
}

void Recorder::end_iteration(const Round& round) {
  const auto k = static_cast<std::uint32_t>(round.k);
  vectorized([&] { poison_ += 0 * (estimate_squares_ * round.step * round.step + move_squares_); });
  for (std::size_t lane = 0; lane < results_.size(); ++lane) {
    if (poison_[lane] == 0 || (healthy_ >> lane & 1) == 0) continue;
    results_[lane].failed_at = k;
    healthy_ &= ~(1U << lane);
  }
  if (due(k)) end_window(k);
}

void Recorder::end_window(std::uint32_t k) {
  const std::size_t players = batch_.game.space().players().size();
  store(kEstimateNorm, where(estimates_, sqrt(estimate_squares_ / estimates_ * players), kAbsent));
  const Lanes move = sqrt(move_squares_ / moves_);
  for (std::size_t lane = 0; lane < results_.size(); ++lane) {
    if (moves_[lane] == 0) continue;
    results_[lane].statistics[kFinalMove] = move[lane];
    if (move[lane] > kJumpingMove) results_[lane].statistics[kJumpingUntil] = k;
  }
  estimate_squares_ = estimates_ = move_squares_ = moves_ = 0;
  ++point_;
}

std::vector<RunResult> Recorder::finish(const QueueTally& tally) {
  const double turns = static_cast<double>(batch_.game.space().players().size()) * batch_.iterations();
  for (std::size_t lane = 0; lane < results_.size(); ++lane) {
    RunResult& result = results_[lane];
    if (result.failed_at != 0) {
      result.curves.clear();
      result.average_distance.reset();
      result.learned.reset();
      result.statistics.fill(kAbsent);
      continue;
    }
    const RunSpec& run = batch_.runs[lane];
    result.statistics[kIdleShare] = tally.idle[lane] / turns;
    if (tally.applied[lane] > 0) {
      result.statistics[kStaleness] = tally.staleness[lane] / tally.applied[lane];
      result.statistics[kMaxStaleness] = tally.max_staleness[lane];
    }
    if (run.delay->bounded && run.delay->loss == 0 && run.method->feedback == FeedbackPolicy::kOldest) {
      if (std::isfinite(tally.idle_excess[lane])) result.statistics[kIdleExcess] = tally.idle_excess[lane];
      if (std::isfinite(tally.overdue[lane])) result.statistics[kOverdue] = tally.overdue[lane];
    }
  }
  return std::move(results_);
}

}  // namespace nashlag
