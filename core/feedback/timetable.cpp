// Oldest first, without a queue. An estimate only ever waits for older ones, and those were sent before it. So
// when it is sent, it can book the first iteration from its arrival on that no older one has taken.
#include <bit>
#include <vector>

#include "core/feedback/mailbox.h"
#include "core/simd/lane_access.h"

namespace nashlag {
namespace {

class Timetable final : public Mailbox {
 public:
  Timetable(const MailboxSpec& spec, std::size_t longest)
      : players_(spec.players),
        width_(1 + players_.size() + spec.note_size()),
        wrap_(std::bit_ceil(longest + 2) - 1),
        word_wrap_(std::max<std::size_t>(wrap_ / 32, 3)),
        iterations_(spec.iterations),
        records_((wrap_ + 1) * width_),
        origins_((wrap_ + 1) * players_.size()),
        taken_((word_wrap_ + 1) * players_.size()),
        first_free_(players_.size()),
        idle_(players_.size()) {}

  bool exchange(std::size_t lane, const Dispatch& sent, const Delivery& received, QueueTally& tally) override {
    double* record = &records_[(sent.k & wrap_) * width_];
    record[0] = sent.radius[lane];
    read_lane(sent.cost, lane, record + 1);
    read_lane(sent.note, lane, record + 1 + players_.size());
    if (sent.k % 64 == 0) turn_page(sent.k);
    book(lane, sent, tally);
    deliver(lane, sent, received, tally);
    return false;
  }

 private:
  /// Frees the word that has just passed, and finds each player's first free iteration afresh.
  void turn_page(std::uint32_t k) {
    const std::size_t count = players_.size();
    std::fill_n(&taken_[((k / 64 - 1) & word_wrap_) * count], count, 0);
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t from = std::max(first_free_[i], k);
      std::uint64_t word = from / 64;
      std::uint64_t open = ~taken_[(word & word_wrap_) * count + i] & (~std::uint64_t{0} << (from % 64));
      while (open == 0) open = ~taken_[(++word & word_wrap_) * count + i];
      first_free_[i] = static_cast<std::uint32_t>(word * 64 + std::countr_zero(open));
    }
  }

  void book(std::size_t lane, const Dispatch& sent, QueueTally& tally) {
    const std::size_t count = players_.size();
    const std::size_t wrap = wrap_;
    const std::size_t word_wrap = word_wrap_;
    const std::uint32_t k = sent.k;
    const double iterations = iterations_;
    const double* ready = sent.ready[0].data() + lane;
    std::uint64_t* const taken = taken_.data();
    std::uint32_t* const origins = origins_.data();
    std::uint32_t* const first_free = first_free_.data();
    std::size_t last = 0;
    for (std::size_t i = 0; i < count; ++i, ready += kLanes) {
      if (!(*ready <= iterations)) continue;
      const auto arrival = static_cast<std::uint32_t>(static_cast<std::int64_t>(*ready));
      const std::uint32_t known = first_free[i];
      const std::size_t from = std::max(arrival, known);
      std::size_t word = from / 64;
      std::uint64_t* bits = &taken[(word & word_wrap) * count + i];
      std::uint64_t open = ~*bits & (~std::uint64_t{0} << (from % 64));
      while (open == 0) {
        bits = &taken[(++word & word_wrap) * count + i];
        open = ~*bits;
      }
      *bits |= open & (0 - open);
      const std::size_t slot = word * 64 + static_cast<std::size_t>(__builtin_ctzll(open));
      first_free[i] = arrival <= known ? static_cast<std::uint32_t>(slot + 1) : known;
      origins[(slot & wrap) * count + i] = k;
      last = std::max(last, slot);
    }
    if (last > 0) tally.overdue = std::max(tally.overdue, static_cast<double>(last - k) - sent.longest[lane]);
  }

  void deliver(std::size_t lane, const Dispatch& sent, const Delivery& received, QueueTally& tally) {
    const std::size_t count = players_.size();
    const std::size_t wrap = wrap_;
    const std::size_t width = width_;
    const double* const records = records_.data();
    std::uint32_t* const due = &origins_[(sent.k & wrap) * count];
    const Delivery to = received;
    std::size_t used = 0;
    std::size_t origin_sum = 0;
    std::size_t oldest = sent.k;
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t origin = due[i];
      to.origin[i][lane] = origin;
      if (origin == 0) {
        tally.count_idle(1, ++idle_[i], sent.longest[lane]);
        continue;
      }
      const double* record = records + (origin & wrap) * width;
      to.radius[i][lane] = record[0];
      to.cost[i][lane] = record[1 + i];
      ++used;
      origin_sum += origin;
      oldest = std::min<std::size_t>(oldest, origin);
    }
    for (const Slice& i : to.note.empty() ? std::span<const Slice>() : players_) {
      write_lane(records + (due[i.index] & wrap) * width + 1 + count + i.first, lane,
                 to.note.subspan(i.first, i.size()));
    }
    std::fill_n(due, count, 0);
    tally.applied += static_cast<double>(used);
    tally.staleness += static_cast<double>(used * sent.k - origin_sum);
    tally.max_staleness = std::max(tally.max_staleness, static_cast<double>(sent.k - oldest));
  }

  std::span<const Slice> players_;
  std::size_t width_;
  std::size_t wrap_;
  std::size_t word_wrap_;
  double iterations_;
  std::vector<double> records_;            ///< By origin: the radius, the costs and the notes.
  std::vector<std::uint32_t> origins_;     ///< By iteration of use, then player.
  std::vector<std::uint64_t> taken_;       ///< The same as bits, 64 iterations to a word.
  std::vector<std::uint32_t> first_free_;  ///< By player: nothing from now until then is free.
  std::vector<double> idle_;
};

}  // namespace

std::unique_ptr<Mailbox> make_timetable(const MailboxSpec& spec, std::size_t longest) {
  return std::make_unique<Timetable>(spec, longest);
}

}  // namespace nashlag
