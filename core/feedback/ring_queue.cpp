// Under a shared delay, which never shrinks, feedback arrives in the order it was sent and never two at once.
// So the queue is a ring, and applying all is applying the oldest.
#include <cstring>
#include <stdexcept>
#include <utility>

#include "core/feedback/in_flight.h"
#include "core/feedback/queue.h"
#include "core/math/lane_access.h"
#include "core/math/large_array.h"

namespace nashlag {
namespace {

struct Header {
  std::uint32_t ready;
  std::uint32_t origin;
  std::uint32_t record;
};

/// One more stays free, and another holds what was received last.
std::size_t places_for(const QueueSpec& spec) {
  return static_cast<std::size_t>(in_flight(spec.delay, spec.iterations)) + 2;
}

std::size_t values_in(const QueueSpec& spec) { return spec.players.size() + spec.note_size(); }

/// A record has, for each cost and each entry of the note, a number per run.
class RingQueue final : public FeedbackQueue {
 public:
  explicit RingQueue(const QueueSpec& spec)
      : lane_(spec.lane),
        runs_(spec.runs),
        width_(runs_ * values_in(spec)),
        places_(places_for(spec)),
        iterations_(spec.iterations),
        repeats_(spec.policy == FeedbackPolicy::kLatest),
        headers_(places_),
        records_(places_ * width_ / kLanes + 1) {
    std::fill_n(record(0), width_, 0);
  }

  void send(const Sent& sent) override {
    const double ready = sent.ready[0][lane_];
    if (!(ready <= iterations_)) return;
    if (free_.empty()) free_.push_back(used_++);
    headers_[tail_] = {static_cast<std::uint32_t>(ready), sent.k, free_.back()};
    free_.pop_back();
    pack(sent.note, pack(sent.cost, record(tail_)));
    tail_ = after(tail_);
    if (tail_ == last_) throw std::logic_error("the feedback ring is full");
  }

  bool receive(std::uint32_t k, const Received& received) override {
    const bool fresh = head_ != tail_ && headers_[head_].ready <= k;
    if (fresh) advance();
    if (!fresh && (!repeats_ || headers_[last_].origin == 0)) return false;
    std::fill_n(&received.origin[0][lane_], runs_, headers_[last_].origin);
    unpack(unpack(record(last_), received.cost), received.note);
    return false;
  }

  void transfer(Archive& archive) override {
    archive(std::span(headers_), free_, used_, last_, head_, tail_);
    archive(std::span(records_.data()->data(), std::min<std::size_t>(used_, places_) * width_));
  }

 private:
  double* record(std::size_t place) const { return records_.data()->data() + headers_[place].record * width_; }

  double* pack(ConstLaneSpan from, double* to) const {
    if (runs_ == 1) {
      read_lane(from, lane_, to);
    } else if (!from.empty()) {
      std::memcpy(to, from[0].data(), from.size_bytes());
    }
    return to + runs_ * from.size();
  }

  const double* unpack(const double* from, LaneSpan to) const {
    if (runs_ == 1) {
      write_lane(from, lane_, to);
    } else if (!to.empty()) {
      std::memcpy(to[0].data(), from, to.size_bytes());
    }
    return from + runs_ * to.size();
  }

  std::size_t after(std::size_t place) const { return place + 1 == places_ ? 0 : place + 1; }

  /// The freed record is written next, while it is in the cache. A long delay has pushed the coming one out.
  void advance() {
    free_.push_back(headers_[last_].record);
    last_ = std::exchange(head_, after(head_));
    prefetch(record(head_), width_ * sizeof(double));
  }

  std::size_t lane_;
  std::size_t runs_;
  std::size_t width_;
  std::size_t places_;
  double iterations_;
  bool repeats_;
  std::vector<Header> headers_;
  LargeArray records_;
  std::vector<std::uint32_t> free_;
  std::uint32_t used_ = 1;
  std::size_t last_ = 0;
  std::size_t head_ = 1;
  std::size_t tail_ = 1;
};

}  // namespace

std::unique_ptr<FeedbackQueue> make_ring_queue(const QueueSpec& spec) {
  return std::make_unique<RingQueue>(spec);
}

double ring_bytes(const QueueSpec& spec) {
  return static_cast<double>(places_for(spec)) * static_cast<double>(sizeof(Header) + 8 * values_in(spec));
}

}  // namespace nashlag
