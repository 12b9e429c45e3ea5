#include "core/games/traffic/path_choice.h"

#include <fmt/format.h>

#include "core/games/traffic/loaded_links.h"
#include "core/games/traffic/shortest_paths.h"
#include "core/sets/strategy_simplex.h"

namespace nashlag {
namespace {

std::vector<LinkPath> all_paths(const TrafficAssignment& assignment) {
  std::vector<LinkPath> paths;
  for (const std::vector<PathFlow>& trip : assignment.by_trip) {
    for (const PathFlow& path : trip) paths.push_back(path.links);
  }
  return paths;
}

std::vector<SetPtr> splits_of_demand(const Network& network, const TrafficAssignment& assignment) {
  std::vector<SetPtr> sets;
  for (std::size_t t = 0; t < network.trips.size(); ++t)
    sets.push_back(make_strategy_simplex(assignment.by_trip[t].size(), network.trips[t].demand));
  return sets;
}

/// A path is better if it costs less than this. What a new path would be charged is not known, so it is taken
/// to be nothing, or the largest subsidy of any other.
double cost_to_beat(const std::vector<PathFlow>& trip, std::span<const double> weights, const double* charges) {
  double least = HUGE_VAL;
  double subsidy = 0;
  for (const PathFlow& path : trip) {
    const double charge = charges != nullptr ? *charges++ : 0;
    least = std::min(least, weight_of(path.links, weights) + charge);
    subsidy = std::max(subsidy, -charge);
  }
  return (1 - kSettledGap) * (least + subsidy);
}

}  // namespace

TrafficAssignment equilibrium_with_shortest_paths(const Network& network, std::span<const LinkCost> costs,
                                                  Routing routing, std::size_t count) {
  TrafficAssignment assignment = assign_on_network(network, costs, routing, [] {});
  std::vector<double> weights;
  for (const LinkCost& cost : costs) weights.push_back(cost.base);
  ShortestPaths search(network);
  for (const auto& [sink, trips] : trips_by_sink(network)) {
    search.aim_at(sink, weights);
    for (const std::size_t t : trips) {
      std::vector<PathFlow>& paths = assignment.by_trip[t];
      for (LinkPath& path : search.several_shortest(network.trips[t].source, count, weights)) {
        if (std::ranges::count(paths, path, &PathFlow::links) == 0) paths.push_back({std::move(path), 0});
      }
      std::ranges::sort(paths, {}, [&](const PathFlow& path) {
        return std::pair<double, const LinkPath&>(weight_of(path.links, weights), path.links);
      });
    }
  }
  return assignment;
}

PathChoice::PathChoice(Network whole, std::vector<LinkCost> link_costs, std::size_t shortest,
                       TrafficAssignment paths, std::vector<double> places)
    : network(std::move(whole)),
      costs(std::move(link_costs)),
      least_paths(shortest),
      equilibrium(std::move(paths)),
      roads{network.from, network.to, all_paths(equilibrium), std::move(places)},
      space(splits_of_demand(network, equilibrium)),
      layout(space.players(), roads) {}

GameNames PathChoice::names() const {
  GameNames names;
  for (const Trip& trip : network.trips)
    names.players.push_back(fmt::format("{} to {}", trip.origin, trip.destination));
  const std::vector<std::string> marks = roads.marks_of_parallel_links();
  for (const LinkPath& path : roads.paths) {
    std::string& name = names.strategies.emplace_back(fmt::to_string(network.from[path[0]]));
    for (const std::uint32_t link : path) name += fmt::format(">{}{}", network.to[link], marks[link]);
  }
  return names;
}

std::shared_ptr<const PathChoice> PathChoice::with_better_paths(const Standpoint& at,
                                                                std::span<const LinkCost> link_costs,
                                                                Routing routing) const {
  std::vector<std::vector<PathFlow>> loaded = equilibrium.by_trip;
  const double* flow = at.x.data();
  for (std::vector<PathFlow>& trip : loaded) {
    for (PathFlow& path : trip) path.flow = *flow++;
  }
  LoadedLinks links(link_costs, routing);
  links.load(loaded);
  ShortestPaths search(network);
  TrafficAssignment wider = equilibrium;
  double paid = 0;
  double saved = 0;
  for (const auto& [sink, trips] : trips_by_sink(network)) {
    search.aim_at(sink, links.weights());
    for (const std::size_t t : trips) {
      if (std::ranges::binary_search(at.fixed, t)) continue;
      const Trip& trip = network.trips[t];
      const LoadedLinks::Visit visit(links, loaded[t]);
      const double* const charges = at.charges.empty() ? nullptr : &at.charges[space.players()[t].first];
      const double bar = cost_to_beat(loaded[t], links.weights(), charges);
      for (const PathFlow& path : loaded[t]) paid += path.flow * weight_of(path.links, links.weights());
      if (!(search.distance_from(trip.source) < bar)) continue;
      // Under charges, the shortest paths may all be its own.
      std::vector<double> weights(links.weights().begin(), links.weights().end());
      std::vector<LinkPath> paths =
          search.several_shortest(trip.source, charges != nullptr ? loaded[t].size() + 1 : 1, weights);
      std::erase_if(paths, [&](const LinkPath& path) {
        return weight_of(path, weights) >= bar || std::ranges::count(loaded[t], path, &PathFlow::links) > 0;
      });
      if (paths.empty()) continue;
      saved += trip.demand * (bar - weight_of(paths[0], weights));
      wider.by_trip[t].push_back({std::move(paths[0]), 0});
    }
  }
  if (!(saved > at.tolerance * paid)) return nullptr;
  return std::make_shared<const PathChoice>(network, costs, least_paths, std::move(wider), roads.places);
}

}  // namespace nashlag
