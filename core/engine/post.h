#pragma once

#include <memory>
#include <vector>

#include "core/engine/environment.h"
#include "core/engine/tally.h"
#include "core/engine/team.h"
#include "core/feedback/mailbox.h"

namespace nashlag {

/// Delays what a batch's players send themselves. A team sends and receives before the next one does.
class Post {
 public:
  Post(const Batch& batch, const Environment& environment, const Teams& teams);

  /// Draws and returns the delays of what is sent next: one entry if all players share it.
  ConstLaneSpan delay(const Team& team, const Moment& now);
  /// Only the runs in `lanes`, a bit each, send and receive.
  void send(const Team& team, const Moment& now, ConstLaneSpan signal, ConstLaneSpan note, unsigned lanes);

  /// What each player applies first, without its direction.
  Feedback receive(const Team& team, const Moment& now);
  /// Under the policy `all`, whether some player has more to apply in this iteration.
  bool has_more() const { return more_ != 0; }
  /// The origins that `receive` gave stay valid.
  Feedback receive_more(const Team& team, const Moment& now);

  const QueueTally& tally() const { return tally_; }

 private:
  /// A mailbox, and the runs that it serves: one, or a whole batch that has one delay.
  struct Route {
    std::size_t lane;
    std::size_t runs;
    std::unique_ptr<Mailbox> mailbox;
  };

  /// Of the entries by player, those that can differ.
  std::size_t distinct(const Team& team) const {
    return environment_.all_shared() ? 1 : team.space.players().size();
  }
  double players_per_entry(const Team& team) const {
    return environment_.all_shared() ? static_cast<double>(team.space.players().size()) : 1;
  }

  using Fetch = bool (Mailbox::*)(std::uint32_t, const Delivery&);
  Feedback deliver(const Team& team, const Moment& now, Fetch fetch, LaneVector& origins);
  /// Gives every player its origin and radius, and counts them.
  void complete(const Team& team, const Moment& now, LaneSpan origin, LaneSpan radius);

  const Environment& environment_;
  bool residual_;
  bool has_note_;
  std::vector<std::vector<Route>> routes_;  ///< By team.
  QueueTally tally_;
  unsigned more_ = 0;               ///< A bit for the first lane of each route that has yet to deliver.
  LaneVector last_arrival_, idle_;  ///< By player of the game.
  LaneVector delay_, ready_;        ///< Of what the team in hand sends.
  LaneVector first_origin_, later_origin_, cost_, radius_, note_;  ///< Of what it receives.
};

}  // namespace nashlag
