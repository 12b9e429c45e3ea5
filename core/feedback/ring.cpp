// Under a shared delay that does not shrink, feedback arrives in the order it was sent: the queue is a ring.
#include <cstring>
#include <stdexcept>

#include "core/feedback/mailbox.h"
#include "core/simd/lane_access.h"

namespace nashlag {
namespace {

/// A record is a header and then, for each value, a number per run.
class Ring final : public Mailbox {
 public:
  Ring(const MailboxSpec& spec, std::size_t capacity)
      : players_(spec.players.size()),
        runs_(spec.runs),
        width_(kHeader + runs_ * (1 + players_ + spec.note_size())),
        end_(width_ * (capacity + 1)),
        records_(std::make_unique_for_overwrite<double[]>(end_)),  // NOLINT(*-c-arrays)
        iterations_(spec.iterations) {}

  bool exchange(std::size_t lane, const Dispatch& sent, const Delivery& received, QueueTally& tally) override {
    if (sent.ready[0][lane] <= iterations_) send(lane, sent);
    if (head_ == tail_ || records_[head_ + kReady] > sent.k) {
      std::fill_n(&received.origin[0][lane], runs_, 0);
      tally.count_idle(static_cast<double>(players_), ++idle_, sent.longest[lane]);
      return false;
    }
    const double* record = &records_[head_];
    head_ = advance(head_);
    std::fill_n(&received.origin[0][lane], runs_, record[kOrigin]);
    const double* values = record + kHeader;
    for (const LaneSpan to : {received.radius.first(1), received.cost, received.note})
      values = unpack(values, lane, to);
    tally.count_use(static_cast<double>(players_), sent.k - record[kOrigin]);
    tally.overdue = std::max(tally.overdue, sent.k - record[kDeadline]);
    return false;
  }

 private:
  enum Field : std::size_t { kReady, kDeadline, kOrigin, kHeader };

  void send(std::size_t lane, const Dispatch& sent) {
    double* record = &records_[tail_];
    tail_ = advance(tail_);
    if (tail_ == head_) throw std::logic_error("the feedback ring is full");
    record[kReady] = sent.ready[0][lane];
    record[kDeadline] = sent.k + sent.longest[lane];
    record[kOrigin] = sent.k;
    double* values = record + kHeader;
    for (const ConstLaneSpan from : {ConstLaneSpan(&sent.radius, 1), sent.cost, sent.note})
      values = pack(from, lane, values);
  }

  double* pack(ConstLaneSpan from, std::size_t lane, double* to) const {
    if (runs_ == 1) {
      read_lane(from, lane, to);
    } else {
      vectorized([=] {
        for (std::size_t j = 0; j < from.size(); ++j)
          std::memcpy(to + j * kLanes, from[j].data(), sizeof(Lanes));
      });
    }
    return to + runs_ * from.size();
  }

  const double* unpack(const double* from, std::size_t lane, LaneSpan to) const {
    if (runs_ == 1) {
      write_lane(from, lane, to);
    } else {
      vectorized([=] {
        for (std::size_t j = 0; j < to.size(); ++j) std::memcpy(to[j].data(), from + j * kLanes, sizeof(Lanes));
      });
    }
    return from + runs_ * to.size();
  }

  /// Also fetches the next record, which a long delay has pushed out of the cache.
  std::size_t advance(std::size_t at) const {
    const std::size_t next = at + width_ == end_ ? 0 : at + width_;
    for (std::size_t j = 0; j < width_; j += 8) __builtin_prefetch(&records_[next + j], 0, 2);
    __builtin_prefetch(&records_[next + width_ - 1], 0, 2);
    return next;
  }

  std::size_t players_;
  std::size_t runs_;
  std::size_t width_;
  std::size_t end_;
  std::unique_ptr<double[]> records_;  // NOLINT(*-c-arrays): a vector would touch every page.
  double iterations_;
  std::size_t head_ = 0;
  std::size_t tail_ = 0;
  double idle_ = 0;
};

}  // namespace

std::unique_ptr<Mailbox> make_ring(const MailboxSpec& spec, std::size_t capacity) {
  return std::make_unique<Ring>(spec, capacity);
}

}  // namespace nashlag
