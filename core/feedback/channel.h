#pragma once

#include <memory>
#include <vector>

#include "core/feedback/delay_sampler.h"
#include "core/feedback/queue.h"
#include "core/feedback/source.h"
#include "core/feedback/tally.h"
#include "core/feedback/turns.h"

namespace nashlag {

/// Players who send and receive together.
struct Sender {
  Selection numbers;                     ///< In the game.
  std::vector<Slice> players;            ///< Their parts of a note.
  std::vector<FeedbackPolicy> policies;  ///< By run.
  bool residual;                         ///< Whether a signal needs the cost before it too.
  bool has_note;
  bool is_tallied = true;
  Turns* turns = nullptr;  ///< Null if they act at every iteration. Otherwise the origins are their turns.
};

/// Delays what the players of a batch observe. A sender calls `delay`, `send` and `next` before another does.
class DelayChannel final : public FeedbackSource {
 public:
  /// `delays` are by run. All senders of the batch, also those of other channels, have numbers below `players`.
  DelayChannel(std::span<const Delay* const> delays, const Seeds& seeds, std::vector<Sender> senders,
               std::size_t players, std::uint32_t iterations);

  /// Draws and returns the delays of what that sender sends at iteration k, which is one of its turns: one
  /// entry if all players share it.
  ConstLaneSpan delay(std::size_t sender, std::uint32_t k);
  /// Only the runs in `lanes`, a bit each, send and receive.
  void send(ConstLaneSpan signal, ConstLaneSpan note, unsigned lanes);
  /// The first is never null.
  const Delivery* next() override;

  std::size_t senders() const { return links_.size(); }
  QueueTally& tally() { return tally_; }
  /// Between two iterations. It leaves out the tally.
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
    LaneVector last_arrival = {}, idle = {};  ///< By player.
    LaneVector weights = {};  ///< For each distinct entry: the players that its lanes stand for.
    double players = 0;       ///< All of those in one run.
  };

  /// Gives every player its origin, and counts them.
  void complete(LaneSpan origin);
  /// For a sender with its own clock. The tally counts ages in iterations.
  void count_turns(ConstLaneSpan origins);

  DelaySampler sampler_;
  QueueTally tally_;
  Delivery delivery_ = {};
  std::vector<Link> links_;
  // Of the sender in hand.
  Link* link_ = nullptr;
  std::uint32_t k_ = 0, turn_ = 0;
  bool first_ = true;  ///< Whether it has yet to receive.
  unsigned more_ = 0;  ///< A bit for the first lane of each route that has yet to deliver.
  LaneVector delay_, ready_, sent_at_, first_origin_, later_origin_, cost_, note_;
};

}  // namespace nashlag
