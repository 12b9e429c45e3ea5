#pragma once

#include <cstddef>
#include <vector>

#include "core/math/lane_access.h"

namespace nashlag {

/// Some places of an array, in rising order: players of a game, or their coordinates.
class Selection {
 public:
  explicit Selection(std::vector<std::size_t> places)
      : places_(std::move(places)), is_consecutive_(!places_.empty() && extent() == size()) {}

  static Selection range(std::size_t first, std::size_t count) {
    std::vector<std::size_t> places(count);
    std::iota(places.begin(), places.end(), first);
    return Selection(std::move(places));
  }

  std::span<const std::size_t> places() const { return places_; }
  std::size_t size() const { return places_.size(); }
  std::size_t operator[](std::size_t j) const { return places_[j]; }
  /// From its first place to its last.
  std::size_t extent() const { return places_.back() + 1 - places_.front(); }
  bool is_consecutive() const { return is_consecutive_; }

  /// Where to write entries for `scatter`: in `all` itself if they are consecutive, and otherwise in `spare`.
  LaneSpan room(LaneSpan all, LaneSpan spare) const {
    return is_consecutive() ? all.subspan(places_[0], size()) : spare.first(size());
  }

  /// Its entries of `all`. They are copied to `spare` unless they are consecutive.
  ConstLaneSpan gather(ConstLaneSpan all, LaneSpan spare) const {
    if (is_consecutive()) return all.subspan(places_[0], size());
    vectorized([=, places = places()] {
      for (std::size_t j = 0; j < places.size(); ++j) copy(all[places[j]], spare[j]);
    });
    return spare.first(size());
  }

  void scatter(ConstLaneSpan own, LaneSpan all) const {
    if (own.data() == &all[places_[0]]) return;
    vectorized([=, places = places()] {
      for (std::size_t j = 0; j < places.size(); ++j) copy(own[j], all[places[j]]);
    });
  }

 private:
  std::vector<std::size_t> places_;
  bool is_consecutive_;
};

}  // namespace nashlag
