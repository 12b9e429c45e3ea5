// Algorithm 1 as the paper writes it: one player, plain numbers, literal caches, and no engine code.
#pragma once

#include <cmath>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "nashlag/method.h"

namespace nashlag::test {

class OraclePlayer {
 public:
  using Vector = std::vector<double>;

  /// Without `residual` it is the single-point method.
  OraclePlayer(Ball ball, MethodSettings settings, bool residual, std::function<Vector(const Vector&)> project)
      : ball_(std::move(ball)),
        settings_(std::move(settings)),
        residual_(residual),
        project_(std::move(project)),
        x_(ball_.centre) {}

  const Vector& x() const { return x_; }

  Vector play(int k, const Vector& u) {
    directions_[k] = u;
    const double share = value(settings_.radius, k) / ball_.radius;
    Vector played(u.size());
    for (std::size_t j = 0; j < u.size(); ++j)
      played[j] = (1 - share) * x_[j] + share * (ball_.centre[j] + ball_.radius * u[j]);
    return played;
  }

  /// Returns the origin of the first estimate applied, or 0.
  int learn(int k, double cost, double delay) {
    in_flight_.emplace(std::ceil(k + delay), std::pair(k, cost));
    for (auto [message, end] = in_flight_.equal_range(k); message != end; ++message)
      receive(message->second.first, message->second.second);
    if (estimates_.empty()) return 0;
    const auto first =
        settings_.feedback == FeedbackPolicy::kLatest ? std::prev(estimates_.end()) : estimates_.begin();
    const auto last = settings_.feedback == FeedbackPolicy::kOldest ? std::next(first) : estimates_.end();
    const int origin = first->first;
    for (auto estimate = first; estimate != last; ++estimate) {
      for (std::size_t j = 0; j < x_.size(); ++j) x_[j] -= value(settings_.step, k) * estimate->second[j];
    }
    x_ = project_(x_);
    if (settings_.feedback != FeedbackPolicy::kLatest) estimates_.erase(first, last);
    return origin;
  }

 private:
  static double value(const Schedule& s, int k) {
    return std::min(s.max, s.scale / std::pow(k + s.offset, s.exponent));
  }

  void receive(int t, double cost) {
    costs_[t] = cost;
    if (!residual_) return form(t, cost);
    if (costs_.contains(t - 1)) form(t, cost - costs_[t - 1]);
    if (costs_.contains(t + 1)) form(t + 1, costs_[t + 1] - cost);
  }

  void form(int t, double signal) {
    Vector& estimate = estimates_[t] = directions_[t];
    for (double& entry : estimate)
      entry *= static_cast<double>(x_.size()) / value(settings_.radius, t) * signal;
  }

  Ball ball_;
  MethodSettings settings_;
  bool residual_;
  std::function<Vector(const Vector&)> project_;
  Vector x_;
  std::map<int, Vector> directions_;
  std::multimap<double, std::pair<int, double>> in_flight_;  ///< By the iteration of arrival.
  std::map<int, double> costs_;                              ///< P_J.
  std::map<int, Vector> estimates_;                          ///< P_G.
};

}  // namespace nashlag::test
