#pragma once

#include <memory>
#include <vector>

#include "core/engine/batch.h"
#include "core/feedback/mailbox.h"

namespace nashlag {

/// Consecutive players that are advanced together. A large game is cut into teams so that an iteration's work
/// on each fits the cache.
struct Team {
  Team(const Batch& batch, std::size_t first, std::size_t count);

  /// The team's part of an array over the whole game.
  LaneSpan own_players(LaneVector& all) const {
    return LaneSpan(all).subspan(first_player, space.players().size());
  }
  LaneSpan own_coordinates(LaneVector& all) const {
    return all.empty() ? LaneSpan() : LaneSpan(all).subspan(first_coordinate, space.dimension());
  }

  std::size_t first_player;
  std::size_t first_coordinate;
  Space space;
  std::unique_ptr<Learner> learner;
  std::vector<std::unique_ptr<Mailbox>> mailboxes;  ///< By run, unless they travel together.
};

/// Whether one mailbox, in lane 0, serves the whole batch.
bool travels_together(const Batch& batch);

/// Teams are held by pointer because their learners and mailboxes refer to their spaces.
std::vector<std::unique_ptr<Team>> form_teams(const Batch& batch);

inline bool has_note(const MethodType& type) { return type.keeps_note || type.signal == Signal::kGradient; }

}  // namespace nashlag
