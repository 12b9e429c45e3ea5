// Any delays under any policy, without a queue: a cost is filed under the iteration, or day, of its use.
//
// Oldest first, an estimate only ever waits for older ones, and those were sent before it. So it can book the
// first day from its arrival on that is still free. Only the current page is laid out by day and player. For
// later ones a cost joins the end of a list, which spares the cache and takes room only for what is in flight.
#include <algorithm>

#include "core/feedback/in_flight.h"
#include "core/feedback/pages.h"
#include "core/math/lane_access.h"

namespace nashlag {
namespace {

constexpr std::size_t kDays = Page::kDays;

struct Entry {
  double cost;
  double origin;  ///< 0 if it is free.
};

/// Enough for all but the tail of the delays.
std::size_t near_pages(const QueueSpec& spec) {
  const double days =
      std::min(longest_delay(spec.delay, spec.iterations), in_flight(spec.delay, spec.iterations));
  return static_cast<std::size_t>(days) / kDays + 2;
}

std::size_t longest_note(const QueueSpec& spec) {
  std::size_t length = 0;
  for (const Slice& i : spec.players) length = std::max(length, spec.has_note ? i.size() : 0);
  return length;
}

template <FeedbackPolicy kPolicy, bool kHasNote>
class CalendarQueue final : public FeedbackQueue {
 public:
  explicit CalendarQueue(const QueueSpec& spec)
      : players_(spec.players),
        lane_(spec.lane),
        iterations_(spec.iterations),
        note_length_(longest_note(spec)),
        entries_((kDays + 1) * players_.size()),
        notes_(entries_.size() * note_length_),
        pages_(near_pages(spec)) {}

  [[gnu::flatten]] void send(const Sent& sent) override {
    if (sent.k % kDays == 0) turn_page(sent.k);
    for (unsigned rest = file_usual(sent); rest != 0; rest &= rest - 1) file(sent, std::countr_zero(rest));
    pages_.near(sent.k).messages.take_if(length(), [&](const Message& message, const double* note) {
      lay_out(message, note);
      return true;
    });
  }

  bool receive(std::uint32_t k, const Received& received) override {
    const std::size_t count = players_.size();
    const std::size_t today = k % kDays * count;
    const std::size_t from = kPolicy == FeedbackPolicy::kLatest ? keep_latest(today) : today;
    const std::size_t lane = lane_;
    Entry* const entries = entries_.data();
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) {
      const Entry entry = entries[from + i];
      received.origin[i][lane] = entry.origin;
      received.cost[i][lane] = entry.cost;
      entries[today + i].origin = 0;
    }
    for (std::size_t i = 0; i < count && kHasNote; ++i)
      write_lane(note_at(from + i), lane, own(received.note, i));
    return kPolicy == FeedbackPolicy::kAll && !others_[k % kDays].empty();
  }

  bool receive_more(std::uint32_t k, const Received& received) override {
    MessageList& waiting = others_[k % kDays];
    waiting.take_if(length(), [&](const Message& message, const double* note) {
      if (received.origin[message.player][lane_] != 0) return false;
      received.origin[message.player][lane_] = message.origin;
      received.cost[message.player][lane_] = message.cost;
      if (kHasNote) write_lane(note, lane_, own(received.note, message.player));
      return true;
    });
    return !waiting.empty();
  }

  void transfer(Archive& archive) override {
    archive(std::span(entries_), std::span(notes_), full_until_);
    pages_.transfer(archive, length());
    for (MessageList& list : others_) list.transfer(archive, length());
  }

 private:
  std::size_t length() const { return kHasNote ? note_length_ : 0; }
  double* note_at(std::size_t entry) { return notes_.data() + entry * length(); }
  template <class Span>
  Span own(Span note, std::size_t player) const {
    return note.subspan(players_[player].first, players_[player].size());
  }

  /// A bit for each day of its page, from that one on, that the player may use.
  static auto open_days(const Page& page, std::size_t player, std::size_t day) {
    return (kPolicy == FeedbackPolicy::kOldest ? ~page.taken[player] : ~0ULL) & ~0ULL << day % kDays;
  }

  /// On the first of the `open` days. The page has room.
  void book(const Sent& sent, std::size_t player, Page& page, unsigned long long open) {
    if (kPolicy == FeedbackPolicy::kOldest) page.taken[player] |= open & (0 - open);
    double* const note =
        page.messages.add({sent.cost[player][lane_], sent.k, static_cast<std::uint16_t>(player),
                           static_cast<std::uint16_t>(__builtin_ctzll(open))},
                          length());
    if (kHasNote) read_lane(own(sent.note, player), lane_, note);
  }

  /// The short way of `file`, for costs that fit the first page that they try. Returns a bit for each other one
  /// that arrives in time.
  unsigned file_usual(const Sent sent) {
    const double limit = std::min(iterations_, static_cast<double>(pages_.horizon()));
    const auto end = static_cast<std::size_t>(limit);
    unsigned rest = 0;
    for (std::size_t i = 0, count = players_.size(); i < count; ++i) {
      const double ready = sent.ready[i][lane_];
      const std::size_t day =
          std::max<std::size_t>(static_cast<std::int64_t>(std::min(limit, ready)), full_until_[i]);
      Page& page = pages_.near(day);
      const auto open = open_days(page, i, day);
      if (day < end && open != 0 && page.messages.has_room()) [[likely]] {
        book(sent, i, page, open);
      } else {
        rest |= static_cast<unsigned>(ready <= iterations_) << i;
      }
    }
    return rest;
  }

  void file(const Sent& sent, std::size_t player) {
    const std::size_t day = first_open(player, static_cast<std::int64_t>(sent.ready[player][lane_]));
    Page& page = pages_.of(day);
    page.messages.make_room(length(), players_.size() * kDays);
    book(sent, player, page, open_days(page, player, day));
  }

  /// A day from `arrival` on, whose page has a free one from there on.
  std::size_t first_open(std::size_t player, std::size_t arrival) {
    std::uint32_t& full_until = full_until_[player];
    std::size_t day = std::max<std::size_t>(arrival, full_until);
    while (open_days(pages_.of(day), player, day) == 0) day = (day | (kDays - 1)) + 1;
    if (arrival <= full_until) full_until = static_cast<std::uint32_t>(day);
    return day;
  }

  /// Messages come by rising origin. So under `latest`, one replaces what it finds.
  void lay_out(const Message& message, const double* note) {
    const std::size_t entry = message.day * players_.size() + message.player;
    double* place = note_at(entry);
    if (kPolicy == FeedbackPolicy::kAll && entries_[entry].origin != 0) {
      others_[message.day].make_room(length(), players_.size());
      place = others_[message.day].add(message, length());
    } else {
      entries_[entry] = {message.cost, static_cast<double>(message.origin)};
    }
    for (std::size_t j = 0; j < length(); ++j) place[j] = note[j];
  }

  [[gnu::noinline]] void turn_page(std::size_t k) {
    pages_.turn();
    for (std::size_t i = 0; i < players_.size(); ++i) {
      full_until_[i] = std::max(full_until_[i], static_cast<std::uint32_t>(k));
      first_open(i, k);
    }
  }

  /// The row after the last holds the newest that has arrived. Returns its first entry.
  std::size_t keep_latest(std::size_t today) {
    const std::size_t latest = kDays * players_.size();
    for (std::size_t i = 0; i < players_.size(); ++i) {
      const std::size_t newer = (entries_[today + i].origin > entries_[latest + i].origin ? today : latest) + i;
      entries_[latest + i] = entries_[newer];
      for (std::size_t j = 0; j < length(); ++j) note_at(latest + i)[j] = note_at(newer)[j];
    }
    return latest;
  }

  std::span<const Slice> players_;
  std::size_t lane_;
  double iterations_;
  std::size_t note_length_;
  std::vector<Entry> entries_;  ///< Of the current page, by day and then player.
  std::vector<double> notes_;   ///< Likewise.
  Pages pages_;
  /// By player: nothing from now until then is free.
  std::array<std::uint32_t, kMostPlayersInQueue> full_until_ = {};
  /// By day, under `all`: what came after a player's first.
  std::vector<MessageList> others_ = std::vector<MessageList>(kPolicy == FeedbackPolicy::kAll ? kDays : 0);
};

template <FeedbackPolicy kPolicy>
std::unique_ptr<FeedbackQueue> calendar_under(const QueueSpec& spec) {
  if (spec.has_note) return std::make_unique<CalendarQueue<kPolicy, true>>(spec);
  return std::make_unique<CalendarQueue<kPolicy, false>>(spec);
}

}  // namespace

std::unique_ptr<FeedbackQueue> make_calendar_queue(const QueueSpec& spec) {
  if (spec.policy == FeedbackPolicy::kOldest) return calendar_under<FeedbackPolicy::kOldest>(spec);
  if (spec.policy == FeedbackPolicy::kAll) return calendar_under<FeedbackPolicy::kAll>(spec);
  return calendar_under<FeedbackPolicy::kLatest>(spec);
}

double calendar_bytes(const QueueSpec& spec) {
  const auto players = static_cast<double>(spec.players.size());
  const double messages = players * in_flight(spec.delay, spec.iterations);
  const double pages = std::min(messages, longest_delay(spec.delay, spec.iterations) / kDays) + 2;
  const double room = std::min(MessageList::kGrowth * messages, pages * kDays * players) + 4 * pages;
  const double spare = spec.policy == FeedbackPolicy::kOldest ? 1 : 1.25;
  const auto message = static_cast<double>(sizeof(Message) + 8 * longest_note(spec));
  return (spare * room + 3 * kDays * players) * message +
         (pages + 2 * static_cast<double>(near_pages(spec))) * 2 * sizeof(Page);
}

}  // namespace nashlag
