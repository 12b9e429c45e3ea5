#pragma once

#include "core/methods/orthogonal/parts.h"
#include "nashlag/space.h"

namespace nashlag::orthogonal {

/// An epoch is some whole periods at one point. This is each player's queue of those whose costs are still
/// awaited. Epochs lengthen with the delay, so that a few are in flight however long it is.
class Epochs {
 public:
  Epochs(const Space& space, const Remember& remember);

  /// Before period `now`: starts an epoch where the last has run out and there is room, and returns 1 there.
  Lanes open(const Slice& player, double now);
  /// Notes the point and the floor under the radius of the epoch just opened. `point` is by coordinate.
  void describe(const Slice& player, const Lanes& opened, ConstLaneSpan point, const Lanes& floor);
  /// When a new point can next be played.
  const Lanes& until(const Slice& player) const { return until_[player.index]; }

  // Of the oldest epoch.
  Lanes first_period(const Slice& player) const;
  Lanes floor(const Slice& player) const;
  /// 1 where it ends just before that period.
  Lanes ends_at(const Slice& player, const Lanes& period) const;
  /// Removes it where `ended` is positive. Writes its point, by coordinate.
  void close(const Slice& player, const Lanes& ended, LaneSpan point);

 private:
  static constexpr std::size_t kRoom = 16;

  /// In each lane, the entry of the epoch with that count. An epoch has `width` entries in the table.
  static Lanes entry(ConstLaneSpan table, std::size_t width, std::size_t place, const Lanes& count);

  std::size_t players_, dimension_;
  LaneSpan firsts_, floors_, points_;  ///< By count modulo `kRoom`, then by player or coordinate.
  LaneSpan oldest_, opened_, until_;   ///< By player. The first two are counts of epochs.
};

inline Epochs::Epochs(const Space& space, const Remember& remember)
    : players_(space.players().size()),
      dimension_(space.dimension()),
      firsts_(remember(kRoom * players_)),
      floors_(remember(kRoom * players_)),
      points_(remember(kRoom * dimension_)),
      oldest_(remember(players_)),
      opened_(remember(players_)),
      until_(remember(players_)) {}

inline Lanes Epochs::entry(ConstLaneSpan table, std::size_t width, std::size_t place, const Lanes& count) {
  Lanes values;
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    values[lane] = table[whole(count[lane]) % kRoom * width + place][lane];
  return values;
}

inline Lanes Epochs::open(const Slice& player, double now) {
  constexpr std::size_t kInFlight = kRoom / 2;
  const std::size_t i = player.index;
  const Lanes due = where(until_[i] - now, 0, where(oldest_[i] + kRoom - opened_[i], 1, 0));
  const Lanes age = now - first_period(player);
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (due[lane] == 0) continue;
    firsts_[whole(opened_[i][lane]) % kRoom * players_ + i][lane] = now;
    until_[i][lane] =
        now + static_cast<double>(std::max<std::size_t>(1, (whole(age[lane]) + kInFlight - 1) / kInFlight));
  }
  opened_[i] += due;
  return due;
}

inline void Epochs::describe(const Slice& player, const Lanes& opened, ConstLaneSpan point,
                             const Lanes& floor) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (opened[lane] == 0) continue;
    const std::size_t row = whole(opened_[player.index][lane] - 1) % kRoom;
    floors_[row * players_ + player.index][lane] = floor[lane];
    for (std::size_t j = player.first; j < player.last; ++j)
      points_[row * dimension_ + j][lane] = point[j][lane];
  }
}

inline Lanes Epochs::first_period(const Slice& player) const {
  return entry(firsts_, players_, player.index, oldest_[player.index]);
}

inline Lanes Epochs::floor(const Slice& player) const {
  return entry(floors_, players_, player.index, oldest_[player.index]);
}

inline Lanes Epochs::ends_at(const Slice& player, const Lanes& period) const {
  const Lanes second = oldest_[player.index] + 1;
  const Lanes end = entry(firsts_, players_, player.index, second);
  return where(opened_[player.index] - second, where(end - period, 0, 1), 0);
}

inline void Epochs::close(const Slice& player, const Lanes& ended, LaneSpan point) {
  for (std::size_t j = player.first; j < player.last; ++j)
    point[j] = entry(points_, dimension_, j, oldest_[player.index]);
  oldest_[player.index] += where(ended, 1, 0);
}

}  // namespace nashlag::orthogonal
