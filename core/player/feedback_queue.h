#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "nashlag/method.h"

namespace nashlag {

/// The paper's P_G: the feedback that has arrived and waits to be applied, under any policy. It also keeps the
/// records, `width` numbers each, and reuses their room.
class FeedbackQueue {
 public:
  struct Entry {
    std::uint64_t origin;
    std::size_t slot;

    bool operator>(const Entry& other) const { return origin > other.origin; }
  };

  FeedbackQueue(FeedbackPolicy policy, std::size_t width) : policy_(policy), width_(width) {}

  /// Room for a record, which `admit` later puts in the queue.
  std::size_t reserve() {
    if (free_.empty()) {
      records_.resize(records_.size() + width_);
      return records_.size() / width_ - 1;
    }
    const std::size_t slot = free_.back();
    free_.pop_back();
    return slot;
  }

  std::span<double> record(std::size_t slot) { return {&records_[slot * width_], width_}; }

  void admit(const Entry& entry) {
    waiting_.push_back(entry);
    std::push_heap(waiting_.begin(), waiting_.end(), std::greater<>());
    if (policy_ == FeedbackPolicy::kLatest && waiting_.size() > 1) pop_oldest();
  }

  /// The next entry to apply. Its record stays readable until the next `reserve`.
  std::optional<Entry> take() {
    if (waiting_.empty()) return std::nullopt;
    return policy_ == FeedbackPolicy::kLatest ? waiting_.front() : pop_oldest();
  }

  /// Whether this iteration should `take` again.
  bool more() const { return policy_ == FeedbackPolicy::kAll && !waiting_.empty(); }

  const std::vector<Entry>& waiting() const { return waiting_; }

 private:
  Entry pop_oldest() {
    std::pop_heap(waiting_.begin(), waiting_.end(), std::greater<>());
    const Entry oldest = waiting_.back();
    waiting_.pop_back();
    free_.push_back(oldest.slot);
    return oldest;
  }

  FeedbackPolicy policy_;
  std::size_t width_;
  std::vector<Entry> waiting_;
  std::vector<double> records_;
  std::vector<std::size_t> free_;
};

}  // namespace nashlag
