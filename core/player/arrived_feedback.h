#pragma once

#include <cstdint>
#include <map>
#include <utility>

#include "core/feedback/source.h"
#include "core/math/lane_access.h"
#include "nashlag/schedule.h"

namespace nashlag {

/// The paper's P_G: one player's feedback that waits to be applied. A simulation knows beforehand when each
/// cost will arrive, and so has faster queues.
class ArrivedFeedback final : public FeedbackSource {
 public:
  struct Entry {
    double signal;
    std::vector<double> note;
  };

  explicit ArrivedFeedback(FeedbackPolicy policy) : policy_(policy) {}

  /// By origin.
  const std::map<std::uint64_t, Entry>& waiting() const { return waiting_; }

  void add(std::uint64_t origin, Entry entry) {
    waiting_[origin] = std::move(entry);
    if (policy_ == FeedbackPolicy::kLatest) waiting_.erase(waiting_.begin(), std::prev(waiting_.end()));
  }

  void begin_iteration() { first_ = true; }

  const Delivery* next() override {
    if (waiting_.empty() || (!first_ && policy_ != FeedbackPolicy::kAll)) return nullptr;
    Lanes& origin = std::exchange(first_, false) ? first_origin_ : later_origin_;
    origin = static_cast<double>(waiting_.begin()->first);
    signal_ = waiting_.begin()->second.signal;
    note_ = in_every_lane(waiting_.begin()->second.note);
    if (policy_ != FeedbackPolicy::kLatest) waiting_.erase(waiting_.begin());
    return &(delivery_ = {origin, {&origin, 1}, {&signal_, 1}, note_, true});
  }

 private:
  Lanes first_origin_, later_origin_, signal_;
  Delivery delivery_;
  LaneVector note_;
  std::map<std::uint64_t, Entry> waiting_;
  FeedbackPolicy policy_;
  bool first_ = true;
};

}  // namespace nashlag
