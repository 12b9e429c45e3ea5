// Oldest first, for a whole batch whose delays have a near bound. Like a calendar, it books each cost on the
// first free day from its arrival on. But costs stay in the rows in which they were sent, and a day holds rows.
//
// A sender is one player of one run. Each pass over the senders does one thing, so that its loads do not wait
// for its stores, and so that those which only compute are vectorized.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <limits>

#include "core/feedback/in_flight.h"
#include "core/feedback/queue.h"
#include "core/math/lane_access.h"

namespace nashlag {
namespace {

using Row = std::uint16_t;     ///< From 1. 0 stands for none.
using Window = std::uint64_t;  ///< A bit for each day from the start of a byte on, set if it is taken.
using BySender = std::array<int, kMostPlayersInQueue * kLanes>;

/// Days count from a start that moves up by this many bytes of bits at a time.
constexpr int kSlideBytes = 32;
/// What is never used books into these, whose 8 windows take the senders in turn.
constexpr int kSpareBytes = 64;

/// By Lemma 3, a cost is used within the longest delay. A further row allows for its rounding.
double rows_for(const QueueSpec& spec) { return longest_delay(spec.delay, spec.iterations) + 2; }

template <class Visit>
void for_senders(int count, const Visit& visit) {
#if !defined(__clang__)
#pragma GCC ivdep
#endif
  // The mask changes nothing. It shows the compiler that there is no remainder.
  for (int s = 0; s < (count & -8); ++s) visit(s);
}

class BatchQueue final : public FeedbackQueue {
 public:
  explicit BatchQueue(const QueueSpec& spec)
      : players_(spec.players),
        senders_(static_cast<int>(players_.size() * kLanes)),
        rows_(static_cast<int>(rows_for(spec))),
        stride_(kSlideBytes + rows_ / 8 + 2 * static_cast<int>(sizeof(Window))),
        note_size_(spec.note_size()),
        iterations_(spec.iterations),
        costs_(zero_lanes((rows_ + 1) * players_.size())),
        notes_(zero_lanes((rows_ + 1) * note_size_)),
        booked_(costs_.size() * kLanes),
        taken_(senders_ * stride_ + kSpareBytes) {}

  void send(const Sent& sent) override {
    row_ = row_ == rows_ ? 1 : row_ + 1;
    if (++today_ == 8 * kSlideBytes) slide();
    vectorized([&] {
      for (std::size_t i = 0; i < players_.size(); ++i) copy(sent.cost[i], costs_[row_ * players_.size() + i]);
      for (std::size_t j = 0; j < note_size_; ++j) copy(sent.note[j], notes_[row_ * note_size_ + j]);
      find_windows(sent);
    });
    take_days();
    vectorized([&] { find_entries(); });
    Row* const booked = booked_.data();
    const auto row = static_cast<Row>(row_);
#pragma GCC unroll 8
    for (std::size_t s = 0, count = senders_; s < count; ++s) booked[place_[s]] = row;
  }

  bool receive(std::uint32_t k, const Received& received) override {
    Row* const due = due_today();
    vectorized([=, this] {
      const int now = static_cast<int>(k), newest = row_, rows = rows_, senders = senders_;
      double* const origins = received.origin[0].data();
      for_senders(senders, [&](int s) {
        const int row = due[s];
        const int age = newest - row + (row > newest ? rows : 0);
        origins[s] = row == 0 ? 0 : now - age;
        place_[s] = row * senders + s;
      });
    });
    const double* const costs = costs_[0].data();
    double* const out = received.cost[0].data();
#pragma GCC unroll 8
    for (std::size_t s = 0, count = senders_; s < count; ++s) out[s] = costs[place_[s]];
    if (note_size_ > 0) gather_notes(due, received.note);
    std::fill_n(due, senders_, 0);
    return false;
  }

  void transfer(Archive& archive) override {
    archive(row_, today_, full_until_, LaneSpan(costs_), LaneSpan(notes_), std::span(booked_),
            std::span(taken_));
  }

 private:
  Row* due_today() { return &booked_[row_ * players_.size() * kLanes]; }
  std::uint8_t* bits_of(std::size_t sender) { return taken_.data() + sender * stride_; }

  static Window window_at(const std::uint8_t* place) {
    Window window;
    std::memcpy(&window, place, sizeof window);
    return window;
  }

  /// Sets `first_try_`, the window of it in `place_`, and in `in_window_` a mask of the days from it on.
  void find_windows(const Sent& sent) {
    const double* const ready = sent.ready[0].data();
    const Row* const due = due_today();
    const int today = today_, stride = stride_, senders = senders_;
    const double start = static_cast<double>(sent.k) - today;
    const double limit = std::min<double>(iterations_ + 1 - start, today + rows_);
    const auto never = static_cast<int>(limit);
    for_senders(senders, [&](int s) {
      const double from_start = ready[s] - start;
      const auto arrival = static_cast<int>(from_start < limit ? from_start : limit);
      const int before = full_until_[s];
      const int full = before > today ? before : today;
      const int day = arrival > full ? arrival : full;
      full_until_[s] = full;
      first_try_[s] = arrival == never ? -1 : day;
      place_[s] = arrival == never ? senders * stride + (s & 7) * 8 : s * stride + (day >> 3);
      in_window_[s] = -1 << (day & 7);
      read_soon_[s] = due[s] * senders + s;
    });
  }

  /// Leaves in `in_window_` the day that is taken, counted from the window's first.
  void take_days() {
    std::uint8_t* const taken = taken_.data();
    const double* const costs = costs_[0].data();
    std::fill_n(bits_of(senders_), kSpareBytes, 0);
#pragma GCC unroll 4
    for (std::size_t s = 0, count = senders_; s < count; ++s) {
      std::uint8_t* const place = taken + place_[s];
      Window window = window_at(place);
      const Window open = ~window & static_cast<Window>(std::int64_t{in_window_[s]});
      __builtin_prefetch(costs + read_soon_[s], 0, 2);
      if (open == 0) [[unlikely]] {
        take_later_day(s);
        continue;
      }
      window |= open & (0 - open);
      std::memcpy(place, &window, sizeof window);
      in_window_[s] = __builtin_ctzll(open);
    }
  }

  int first_free(std::size_t sender, int day) {
    for (;; day = (day & -8) + 64) {
      const Window open = ~window_at(bits_of(sender) + day / 8) >> day % 8;
      if (open != 0) return day + std::countr_zero(open);
    }
  }

  [[gnu::noinline]] void take_later_day(std::size_t sender) {
    full_until_[sender] = first_free(sender, full_until_[sender]);
    const int day = first_free(sender, std::max(first_try_[sender], full_until_[sender]));
    bits_of(sender)[day / 8] |= 1 << day % 8;
    in_window_[sender] = day - (first_try_[sender] & -8);
  }

  /// Sets `place_` to the entries of `booked_` for the days that were taken.
  void find_entries() {
    const int senders = senders_, rows = rows_, day_to_row = row_ - today_;
    for_senders(senders, [&](int s) {
      const int tried = first_try_[s], full = full_until_[s];
      const int day = (tried & -8) + in_window_[s];
      const int row = day + day_to_row;
      const int wrapped = row > rows ? row - rows : row;
      full_until_[s] = tried == full ? day + 1 : full;
      place_[s] = (tried < 0 ? 0 : wrapped) * senders + s;
    });
  }

  void gather_notes(const Row* due, LaneSpan note) const {
    for (const Slice& i : players_) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const Lanes* const row = &notes_[*due++ * note_size_];
        for (std::size_t j = i.first; j < i.last; ++j) note[j][lane] = row[j][lane];
      }
    }
  }

  [[gnu::noinline]] void slide() {
    for (int s = 0; s < senders_; ++s) {
      const std::span bytes(bits_of(s), stride_);
      std::fill(std::shift_left(bytes.begin(), bytes.end(), kSlideBytes), bytes.end(), 0);
      full_until_[s] -= today_;
    }
    today_ = 0;
  }

  std::span<const Slice> players_;
  int senders_;
  int rows_;
  int stride_;  ///< A sender's bytes in `taken_`.
  std::size_t note_size_;
  double iterations_;
  int row_ = 0;  ///< Today's.
  int today_ = 0;
  LaneVector costs_, notes_;  ///< By the row of the day that sent them.
  std::vector<Row> booked_;   ///< By the row of the day that uses them, and then sender.
  std::vector<std::uint8_t> taken_;
  alignas(64) BySender full_until_ = {};  ///< Nothing from today until then is free.
  /// What one pass leaves for the next. The first try is negative for a cost that is never used.
  BySender first_try_ = {}, place_ = {}, in_window_ = {}, read_soon_ = {};
};

}  // namespace

bool batch_queue_serves(const QueueSpec& spec) {
  const double rows = rows_for(spec);
  const auto players = static_cast<double>(spec.players.size());
  const double bytes = rows * (players * (8 + sizeof(Row) + 0.125) + 8 * static_cast<double>(spec.note_size()));
  return std::endian::native == std::endian::little && spec.policy == FeedbackPolicy::kOldest &&
         rows <= std::numeric_limits<Row>::max() && bytes <= calendar_bytes(spec);
}

std::unique_ptr<FeedbackQueue> make_batch_queue(const QueueSpec& spec) {
  return std::make_unique<BatchQueue>(spec);
}

}  // namespace nashlag
