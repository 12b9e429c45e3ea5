// Carries one run's feedback from the iteration that caused it to the one that applies it.
//
// The simulation knows when a cost will arrive, so the paper's cost cache shrinks to one number: a residual is
// ready when the later of its two costs is. What would be ready after the last iteration is not kept.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "core/feedback/delay.h"
#include "nashlag/schedule.h"
#include "nashlag/slice.h"

namespace nashlag {

inline constexpr std::size_t kMostPlayersInMailbox = 24;

/// One iteration's feedback, as it is sent. For a shared delay, only entry 0 of `ready` counts.
struct Dispatch {
  std::uint32_t k;
  ConstLaneSpan ready;  ///< By player: the first iteration that may use it; infinite if it is lost.
  ConstLaneSpan cost;
  ConstLaneSpan note;
};

/// Where it is received. Origins are 0 beforehand. For a shared delay, only entry 0 of `origin` is written.
struct Delivery {
  LaneSpan origin;
  LaneSpan cost;
  LaneSpan note;
};

struct MailboxSpec {
  const Delay& delay;
  FeedbackPolicy policy;
  std::uint32_t iterations;
  std::span<const Slice> players;
  bool has_note;
  std::size_t lane = 0;
  /// 1, or `kLanes` for a whole batch with one delay and policy, if `serves_whole_batch`.
  std::size_t runs = 1;

  std::size_t note_size() const { return has_note ? players.back().last : 0; }
};

/// For k = 1, 2, ... in turn: `send`, `receive`, and then `receive_more` for as long as they return true.
class Mailbox {
 public:
  virtual ~Mailbox() = default;

  virtual void send(const Dispatch& sent) = 0;
  virtual bool receive(std::uint32_t k, const Delivery& received) = 0;
  virtual bool receive_more(std::uint32_t /*k*/, const Delivery& /*received*/) { return false; }
};

/// For a shared delay.
std::unique_ptr<Mailbox> make_ring(const MailboxSpec& spec);
/// For delays that differ between players.
std::unique_ptr<Mailbox> make_calendar(const MailboxSpec& spec);
/// The same for a whole batch, faster. It serves only where it needs no more memory than calendars may.
std::unique_ptr<Mailbox> make_timetable(const MailboxSpec& spec);
bool timetable_serves(const MailboxSpec& spec);

// Upper estimates of the memory for one run.
double ring_bytes(const MailboxSpec& spec);
double calendar_bytes(const MailboxSpec& spec);

inline bool serves_whole_batch(const MailboxSpec& spec) {
  return spec.delay.shared() || timetable_serves(spec);
}

inline std::unique_ptr<Mailbox> make_mailbox(const MailboxSpec& spec) {
  if (spec.delay.shared()) return make_ring(spec);
  return spec.runs > 1 ? make_timetable(spec) : make_calendar(spec);
}

inline double mailbox_bytes(const MailboxSpec& spec) {
  return spec.delay.shared() ? ring_bytes(spec) : calendar_bytes(spec);
}

}  // namespace nashlag
