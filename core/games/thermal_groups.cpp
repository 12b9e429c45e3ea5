#include "core/games/thermal_groups.h"

namespace nashlag {

ThermalGroups::ThermalGroups(const ThermalCosts& of, std::size_t part_count)
    : model(of),
      groups(of.memberships.size()),
      lambda(groups.grouped(in_every_lane(of.lambda))),
      removal(lambda.size()) {
  const std::size_t slots = model.price.size();
  for (const Clique& clique : model.cliques) {
    for (const std::size_t i : clique.members)
      members.push_back(static_cast<std::uint32_t>(i / kLanes * slots * kLanes + i % kLanes));
  }
  for (std::size_t p = 0; p < part_count; ++p)
    parts.push_back(
        {start_of_part(p, part_count, groups.size()), start_of_part(p + 1, part_count, groups.size())});

  const auto add = [&](std::size_t player, double weight, const double* log_share) {
    std::ranges::upper_bound(parts, player / kLanes, {}, &Part::end_group)
        ->memberships.push_back({player, weight, log_share});
  };
  std::span<const std::uint32_t> rest = members;
  for (std::size_t p = 0; p < part_count; ++p) {
    Part& part = parts[p];
    const auto own = std::span(model.cliques)
                         .first(start_of_part(p + 1, part_count, model.cliques.size()))
                         .subspan(start_of_part(p, part_count, model.cliques.size()));
    const std::size_t before = rest.size();
    for (const Clique& clique : own) {
      part.cliques.push_back(rest.first(clique.members.size()));
      rest = rest.subspan(clique.members.size());
    }
    part.terms = zero_lanes(own.size() * slots / kLanes + 1);
    part.logs = part.shares = LaneVector((before - rest.size() + kLanes - 1) / kLanes, Lanes(1));
    const auto* log_share = reinterpret_cast<const double*>(part.logs.data());
    for (const Clique& clique : own) {
      for (const std::size_t i : clique.members) {
        const std::size_t end = i + 1 == groups.players() ? groups.size() * kLanes : i + 1;
        for (std::size_t lane = i; lane < end; ++lane) add(lane, clique.weight / model.smoothing, log_share);
        ++log_share;
      }
    }
  }
}

}  // namespace nashlag
