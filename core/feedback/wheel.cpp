// Any delay under any policy: a timing wheel of what is on its way, and a `FeedbackQueue` of what has arrived.
#include <utility>

#include "core/feedback/feedback_queue.h"
#include "core/feedback/mailbox.h"
#include "core/simd/lane_access.h"

namespace nashlag {
namespace {

class Wheel final : public Mailbox {
 public:
  explicit Wheel(const MailboxSpec& spec) : iterations_(spec.iterations) {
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
      admit_due(channel, sent.k);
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
  enum Field : std::size_t { kDeadline, kRadius, kOrigin, kReady, kNext, kHeader };

  /// Players whose feedback travels together.
  struct Channel {
    std::size_t first_player, players, first_note, notes;
    FeedbackQueue queue;
    /// Lists of records, by their arrival modulo the size. Links count slots from 1, and 0 ends a list.
    std::vector<std::uint32_t> spokes = std::vector<std::uint32_t>(16);
    std::size_t on_their_way = 0;
    double idle = 0;
  };

  static void hang(Channel& channel, std::uint32_t link) {
    double* record = channel.queue.record(link - 1).data();
    record[kNext] = std::exchange(
        channel.spokes[static_cast<std::uint32_t>(record[kReady]) & (channel.spokes.size() - 1)], link);
  }

  /// Admits what is due at k, and hangs the rest on the wheel again.
  static void sort_list(Channel& channel, std::uint32_t link, std::uint32_t k) {
    while (link != 0) {
      const double* record = channel.queue.record(link - 1).data();
      const auto next = static_cast<std::uint32_t>(record[kNext]);
      if (record[kReady] <= k) {
        channel.queue.admit({static_cast<std::uint32_t>(record[kOrigin]), link - 1});
        --channel.on_their_way;
      } else {
        hang(channel, link);
      }
      link = next;
    }
  }

  /// The wheel grows with its load, so that a list stays short.
  static void admit_due(Channel& channel, std::uint32_t k) {
    std::vector<std::uint32_t>& spokes = channel.spokes;
    if (2 * channel.on_their_way > spokes.size()) {
      for (const std::uint32_t link : std::exchange(spokes, std::vector<std::uint32_t>(2 * spokes.size())))
        sort_list(channel, link, k);
    }
    sort_list(channel, std::exchange(spokes[k & (spokes.size() - 1)], 0), k);
    const std::uint32_t coming = spokes[(k + 1) & (spokes.size() - 1)];
    if (coming != 0) __builtin_prefetch(&channel.queue.record(coming - 1)[kReady]);
  }

  void send(Channel& channel, std::size_t lane, const Dispatch& sent) const {
    const double ready = sent.ready[channel.first_player][lane];
    if (!(ready <= iterations_)) return;
    const std::size_t slot = channel.queue.reserve();
    double* record = channel.queue.record(slot).data();
    record[kDeadline] = sent.k + sent.longest[lane];
    record[kRadius] = sent.radius[lane];
    record[kOrigin] = sent.k;
    record[kReady] = ready;
    read_lane(sent.cost.subspan(channel.first_player, channel.players), lane, record + kHeader);
    read_lane(sent.note.subspan(channel.first_note, channel.notes), lane, record + kHeader + channel.players);
    hang(channel, static_cast<std::uint32_t>(slot + 1));
    ++channel.on_their_way;
  }

  double iterations_;
  std::vector<Channel> channels_;
};

}  // namespace

std::unique_ptr<Mailbox> make_wheel(const MailboxSpec& spec) { return std::make_unique<Wheel>(spec); }

}  // namespace nashlag
