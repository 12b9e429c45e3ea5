// Any delay under any policy: a heap of what is on its way, and a `FeedbackQueue` of what has arrived.
#include <queue>

#include "core/feedback/feedback_queue.h"
#include "core/feedback/mailbox.h"
#include "core/simd/lane_access.h"

namespace nashlag {
namespace {

class HeapMailbox final : public Mailbox {
 public:
  explicit HeapMailbox(const MailboxSpec& spec) : iterations_(spec.iterations) {
    const std::size_t together = spec.delay.shared() ? spec.players.size() : 1;
    for (std::size_t i = 0; i < spec.players.size(); i += together) {
      const std::size_t first = spec.has_note ? spec.players[i].first : 0;
      const std::size_t notes = spec.has_note ? spec.players[i + together - 1].last - first : 0;
      channels_.push_back({i, together, first, notes, FeedbackQueue(spec.policy, kHeader + together + notes)});
    }
  }

  bool exchange(std::size_t lane, const Dispatch& sent, const Delivery& received, QueueTally& tally) override {
    for (Channel& channel : channels_) {
      send(channel, lane, sent);
      for (; !channel.transit.empty() && channel.transit.top().ready <= sent.k; channel.transit.pop()) {
        channel.queue.admit(channel.transit.top().entry);
      }
      if (channel.queue.waiting().empty()) {
        tally.count_idle(static_cast<double>(channel.players), ++channel.idle, sent.longest[lane]);
      }
    }
    return collect(lane, sent.k, received, tally);
  }

  bool collect(std::size_t lane, std::uint32_t k, const Delivery& received, QueueTally& tally) override {
    bool more = false;
    for (Channel& channel : channels_) {
      const std::optional<FeedbackQueue::Entry> entry = channel.queue.take();
      const double origin = entry ? static_cast<double>(entry->origin) : 0;
      received.origin[channel.first_player][lane] = origin;
      if (!entry) continue;
      const double* record = channel.queue.record(entry->slot).data();
      received.radius[channel.first_player][lane] = record[kRadius];
      write_lane(record + kHeader, lane, received.cost.subspan(channel.first_player, channel.players));
      write_lane(record + kHeader + channel.players, lane,
                 received.note.subspan(channel.first_note, channel.notes));
      tally.count_use(static_cast<double>(channel.players), k - origin);
      tally.overdue = std::max(tally.overdue, k - record[kDeadline]);
      more = more || channel.queue.more();
    }
    return more;
  }

 private:
  enum Field : std::size_t { kDeadline, kRadius, kHeader };

  struct OnItsWay {
    double ready;
    FeedbackQueue::Entry entry;

    bool operator>(const OnItsWay& other) const { return ready > other.ready; }
  };

  /// Players whose feedback travels together.
  struct Channel {
    std::size_t first_player, players, first_note, notes;
    FeedbackQueue queue;
    std::priority_queue<OnItsWay, std::vector<OnItsWay>, std::greater<>> transit = {};
    double idle = 0;
  };

  void send(Channel& channel, std::size_t lane, const Dispatch& sent) const {
    const double ready = sent.ready[channel.first_player][lane];
    if (!(ready <= iterations_)) return;
    const std::size_t slot = channel.queue.reserve();
    double* record = channel.queue.record(slot).data();
    record[kDeadline] = sent.k + sent.longest[lane];
    record[kRadius] = sent.radius[lane];
    read_lane(sent.cost.subspan(channel.first_player, channel.players), lane, record + kHeader);
    read_lane(sent.note.subspan(channel.first_note, channel.notes), lane, record + kHeader + channel.players);
    channel.transit.push({ready, {sent.k, slot}});
  }

  double iterations_;
  std::vector<Channel> channels_;
};

}  // namespace

std::unique_ptr<Mailbox> make_heap_mailbox(const MailboxSpec& spec) {
  return std::make_unique<HeapMailbox>(spec);
}

}  // namespace nashlag
