#pragma once

#include "core/math/selection.h"
#include "nashlag/space.h"

namespace nashlag {

inline Selection coordinates_of(const Space& space, std::span<const std::size_t> players) {
  std::vector<std::size_t> places;
  for (const std::size_t i : players) {
    for (std::size_t j = space.players()[i].first; j < space.players()[i].last; ++j) places.push_back(j);
  }
  return Selection(std::move(places));
}

inline std::vector<SetPtr> sets_of(const Space& space, std::span<const std::size_t> players) {
  std::vector<SetPtr> sets;
  for (const std::size_t i : players) sets.push_back(space.sets()[i]);
  return sets;
}

}  // namespace nashlag
