#pragma once

#include <memory>
#include <vector>

#include "core/feedback/delay_sampler.h"
#include "core/feedback/queue.h"
#include "core/feedback/source.h"
#include "core/feedback/tally.h"

namespace nashlag {

/// Consecutive players who send and receive together.
struct Sender {
  std::size_t first_player;
  std::span<const Slice> players;
  std::vector<FeedbackPolicy> policies;  ///< By run.
  bool residual;                         ///< Whether a signal needs the cost before it too.
  bool has_note;
};

/// Delays what the players of a batch observe. A sender calls `delay`, `send` and `next` before another does.
class DelayChannel final : public FeedbackSource {
 public:
  /// `delays` are by run.
  DelayChannel(std::span<const Delay* const> delays, const Seeds& seeds, std::span<const Sender> senders,
               std::uint32_t iterations);

  /// Draws and returns the delays of what that sender sends at iteration k: one entry if all players share it.
  ConstLaneSpan delay(std::size_t sender, std::uint32_t k);
  /// Only the runs in `lanes`, a bit each, send and receive.
  void send(ConstLaneSpan signal, ConstLaneSpan note, unsigned lanes);
  /// The first is never null.
  const Delivery* next() override;

  const QueueTally& tally() const { return tally_; }
  /// Between two iterations.
  void transfer(Archive& archive);

 private:
  /// A queue, and the runs that it serves: one, or a whole batch that has one delay.
  struct Route {
    std::size_t lane;
    std::size_t runs;
    std::unique_ptr<FeedbackQueue> queue;
  };

  struct Link {
    Sender sender;
    std::size_t distinct;  ///< Of the entries by player, those that can differ.
    std::vector<Route> routes = {};
  };

  /// Gives every player its origin, and counts them.
  void complete(LaneSpan origin);

  DelaySampler sampler_;
  QueueTally tally_;
  Delivery delivery_ = {};
  std::vector<Link> links_;
  LaneVector last_arrival_, idle_;  ///< By player of the game.
  // Of the sender in hand.
  const Link* link_ = nullptr;
  std::uint32_t k_ = 0;
  bool first_ = true;  ///< Whether it has yet to receive.
  unsigned more_ = 0;  ///< A bit for the first lane of each route that has yet to deliver.
  LaneVector delay_, ready_, first_origin_, later_origin_, cost_, note_;
};

}  // namespace nashlag
