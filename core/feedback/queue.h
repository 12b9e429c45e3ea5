// Carries one run's feedback from the iteration that caused it to the one that applies it.
//
// The simulation knows when a cost will arrive, so the paper's cost cache shrinks to one number: a residual is
// ready when the later of its two costs is. What would be ready after the last iteration is not kept.
// For a sender with a clock of its own, a queue's iterations are that sender's turns.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "core/archive/archive.h"
#include "core/feedback/delay.h"
#include "nashlag/schedule.h"
#include "nashlag/slice.h"

namespace nashlag {

inline constexpr std::size_t kMostPlayersInQueue = 24;

/// One iteration's feedback, as it is sent. For a shared delay, only entry 0 of `ready` counts.
struct Sent {
  std::uint32_t k;
  ConstLaneSpan ready;  ///< By player: the first iteration that may use it; infinite if it is lost.
  ConstLaneSpan cost;
  ConstLaneSpan note;
};

/// Where it is received. Origins are 0 beforehand. For a shared delay, only entry 0 of `origin` is written.
struct Received {
  LaneSpan origin;
  LaneSpan cost;
  LaneSpan note;
};

struct QueueSpec {
  const Delay& delay;
  FeedbackPolicy policy;
  std::uint32_t iterations;
  std::span<const Slice> players;
  bool has_note;
  std::size_t lane = 0;
  /// 1, or `kLanes` for a whole batch with one delay and policy, if `serves_whole_batch`.
  std::size_t runs = 1;
  /// Whether the gaps between the sender's turns vary. Then two costs may wait for one turn, under any delay.
  bool uneven_turns = false;

  bool in_order() const { return delay.shared() && !uneven_turns; }
  std::size_t note_size() const { return has_note ? players.back().last : 0; }
};

/// For k = 1, 2, ... in turn: `send`, `receive`, and then `receive_more` for as long as they return true.
class FeedbackQueue {
 public:
  virtual ~FeedbackQueue() = default;

  virtual void send(const Sent& sent) = 0;
  virtual bool receive(std::uint32_t k, const Received& received) = 0;
  virtual bool receive_more(std::uint32_t /*k*/, const Received& /*received*/) { return false; }
  /// Between two iterations.
  virtual void transfer(Archive& archive) = 0;
};

/// For a shared delay.
std::unique_ptr<FeedbackQueue> make_ring_queue(const QueueSpec& spec);
/// For delays that differ between players.
std::unique_ptr<FeedbackQueue> make_calendar_queue(const QueueSpec& spec);
/// The same for a whole batch, faster. It serves only where it needs no more memory than calendars may.
std::unique_ptr<FeedbackQueue> make_batch_queue(const QueueSpec& spec);
bool batch_queue_serves(const QueueSpec& spec);

// Upper estimates of the memory for one run.
double ring_bytes(const QueueSpec& spec);
double calendar_bytes(const QueueSpec& spec);

inline bool serves_whole_batch(const QueueSpec& spec) {
  return spec.in_order() || (!spec.uneven_turns && batch_queue_serves(spec));
}

inline std::unique_ptr<FeedbackQueue> make_queue(const QueueSpec& spec) {
  if (spec.in_order()) return make_ring_queue(spec);
  return spec.runs > 1 ? make_batch_queue(spec) : make_calendar_queue(spec);
}

inline double queue_bytes(const QueueSpec& spec) {
  return spec.in_order() ? ring_bytes(spec) : calendar_bytes(spec);
}

}  // namespace nashlag
