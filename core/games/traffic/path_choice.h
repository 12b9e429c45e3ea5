#pragma once

#include "core/game/capabilities.h"
#include "core/games/traffic/assignment.h"
#include "core/games/traffic/path_layout.h"

namespace nashlag {

/// The paths that carry flow at the equilibrium of the whole network, and the `count` shortest when it is
/// empty. A trip's paths rise in that length.
TrafficAssignment equilibrium_with_shortest_paths(const Network& network, std::span<const LinkCost> costs,
                                                  Routing routing, std::size_t count);

/// The paths that the players of a network choose among.
struct PathChoice {
  PathChoice(Network whole, std::vector<LinkCost> link_costs, std::size_t shortest, TrafficAssignment paths,
             std::vector<double> places);

  GameNames names() const;
  /// As `Capabilities::with_better_strategies`, under those costs. A player gets one more path at most.
  std::shared_ptr<const PathChoice> with_better_paths(const Standpoint& at,
                                                      std::span<const LinkCost> link_costs,
                                                      Routing routing) const;

  Network network;
  std::vector<LinkCost> costs;
  std::size_t least_paths;
  TrafficAssignment equilibrium;  ///< Under `costs`, with all those paths.
  Roads roads;
  Space space;
  PathLayout layout;
};

}  // namespace nashlag
