// Road networks. A player is an origin and a destination, and splits its demand over paths.
#include <fmt/format.h>

#include "core/games/adjustable_game.h"
#include "core/games/game_types.h"
#include "core/games/traffic/path_choice.h"
#include "core/games/traffic/path_costs.h"

namespace nashlag {
namespace {

constexpr std::size_t kUsualPaths = 3;
constexpr std::size_t kMostPaths = 50;

std::size_t least_paths_of(const Input& input) {
  return input.has("paths") ? input["paths"].whole(1, kMostPaths) : kUsualPaths;
}

class TrafficGame final : public AdjustableGame {
 public:
  TrafficGame(std::shared_ptr<const PathChoice> choice, LinkTable table, Routing routing)
      : AdjustableGame(choice->space.sets()),
        choice_(std::move(choice)),
        table_(std::move(table)),
        routing_(routing),
        costs_(choice_->roads, choice_->layout, choice_->space.players(), routing) {
    costs_.set_links(table_.costs());
  }

  std::vector<std::span<double>> coefficients() override {
    return {table_.capacity, table_.length, table_.free_flow_time,    table_.b,
            table_.power,    table_.toll,   {&table_.toll_weight, 1}, {&table_.length_weight, 1}};
  }
  void refresh() override { costs_.set_links(table_.costs()); }
  std::unique_ptr<AdjustableGame> copy() const override { return std::make_unique<TrafficGame>(*this); }

  std::unique_ptr<Game> with_same_strategies(const Input& keys) const override {
    const Network other(keys);
    const Network& own = choice_->network;
    if (std::tie(other.tail, other.head, other.trips) != std::tie(own.tail, own.head, own.trips) ||
        least_paths_of(keys) != choice_->least_paths)
      return nullptr;
    return std::make_unique<TrafficGame>(choice_, LinkTable(keys), routing_);
  }

  std::unique_ptr<Game> with_better_strategies(const Standpoint& at) const override {
    const std::shared_ptr<const PathChoice> wider =
        at.is_social ? choice_->with_better_paths(at, marginal_times(), Routing::kWardrop)
                     : choice_->with_better_paths(at, costs_.links(), routing_);
    return wider ? std::make_unique<TrafficGame>(wider, table_, routing_) : nullptr;
  }

  /// The gradient of a convex function is pseudo-monotone plus.
  Proven proven() const override { return {.convex_costs = true, .theory_settled = is_wardrop()}; }
  GameNames names() const override { return choice_->names(); }
  const Roads* roads() const override { return &choice_->roads; }
  std::unique_ptr<Deviations> deviations(const Profiles& profiles) const override {
    return costs_.deviations(profiles);
  }
  std::unique_ptr<Objective> social_cost() const override { return costs_.total(table_.travel_times()); }

  std::optional<OwnSolution> own_solution(const FixedPlayers& fixed,
                                          const std::function<void()>& stop_check) const override {
    if (fixed.players.empty() && std::ranges::equal(costs_.links(), choice_->costs))
      return OwnSolution{solution_of(choice_->equilibrium)};
    TrafficAssignment start = choice_->equilibrium;
    for (const std::size_t i : fixed.players) {
      const double* flow = &fixed.joint[space().players()[i].first];
      for (PathFlow& path : start.by_trip[i]) path.flow = *flow++;
    }
    return OwnSolution{
        solution_of(assign_on_paths(std::move(start), costs_.links(), routing_, fixed.players, stop_check))};
  }

  /// It is Wardrop's equilibrium under the marginal times, and may use paths that no player has.
  std::optional<SocialOptimum> own_social_optimum(const std::function<void()>& stop_check) const override {
    const std::vector<LinkCost> times = table_.travel_times();
    // No run is measured against it, so it gets less work.
    const TrafficAssignment best =
        assign_on_network(choice_->network, marginal_times(), Routing::kWardrop, stop_check, 0.4);
    SocialOptimum optimum{{}, 0, best.relative_gap <= kSettledGap, link_flows_of(best.by_trip, times.size())};
    for (std::size_t l = 0; l < times.size(); ++l)
      optimum.cost += optimum.link_flows[l] * (times[l].base + times[l].congestion(optimum.link_flows[l]));
    return optimum;
  }

  void costs(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan by_player) const override {
    costs_.costs(x, by_player);
  }
  bool gradients(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan out) const override {
    costs_.gradients(x, out);
    return true;
  }
  bool potentials(ConstLaneSpan x, std::size_t /*lanes*/, Lanes& out) const override {
    if (is_wardrop()) out = costs_.potential(x);
    return is_wardrop();
  }

 private:
  bool is_wardrop() const { return routing_ == Routing::kWardrop; }

  std::vector<LinkCost> marginal_times() const {
    std::vector<LinkCost> times = table_.travel_times();
    for (LinkCost& time : times) time = time.marginal();
    return times;
  }

  Solution solution_of(const TrafficAssignment& assignment) const {
    const double gap = assignment.relative_gap;
    Solution solution{.equilibria = {}, .proven = gap <= kSettledGap};
    solution.details.set("relative_gap", Value::of(gap));
    const std::string shortfall =
        fmt::format("the solver reached its limit of work at a relative gap of {:.2g}", gap);
    if (gap > kLargestListedGap) {
      solution.why_none = "no equilibrium could be certified: " + shortfall;
      return solution;
    }
    Equilibrium& found =
        solution.equilibria.emplace_back(Equilibrium{.point = {}, .gain = assignment.largest_excess});
    for (const std::vector<PathFlow>& trip : assignment.by_trip) {
      for (const PathFlow& path : trip) found.point.push_back(path.flow);
    }
    const bool is_unique = is_wardrop() && choice_->network.rising_links_fix_flows(costs_.links());
    solution.details.set("unique_link_flows", Value::flag(is_unique));
    if (!solution.proven) {
      solution.warning = shortfall + ", so its equilibrium has fewer digits than usual";
    } else if (is_wardrop() && !is_unique) {
      solution.warning =
          "some links of constant time form a loop, so the flows on them may not be unique, "
          "and distance can be too large: judge by nash_gap";
    }
    return solution;
  }

  std::shared_ptr<const PathChoice> choice_;
  LinkTable table_;
  Routing routing_;
  PathCosts costs_;
};

std::unique_ptr<Game> make_traffic(const Input& input) {
  const auto routing =
      static_cast<Routing>(input.has("equilibrium") ? input["equilibrium"].choice({"wardrop", "atomic"}) : 0);
  Network network(input);
  LinkTable table(input);
  std::vector<double> places = input.has("nodes") ? network.read_places(input["nodes"]) : std::vector<double>();
  const std::size_t least_paths = least_paths_of(input);
  TrafficAssignment equilibrium = equilibrium_with_shortest_paths(network, table.costs(), routing, least_paths);
  auto choice = std::make_shared<const PathChoice>(std::move(network), table.costs(), least_paths,
                                                   std::move(equilibrium), std::move(places));
  return std::make_unique<TrafficGame>(std::move(choice), std::move(table), routing);
}

}  // namespace

GameType traffic_type() {
  return {"traffic",
          "a road network, in which each origin and destination splits its demand over paths",
          {{"network",
            "the path of a TNTP network file, or its columns: {from, to, capacity, free_flow_time, b, power}"},
           {"trips", "the path of a TNTP trips file, or {origin, destination, demand}"},
           {"nodes", "for a map: the path of a TNTP node file, or {node, x, y}", "none"},
           {"equilibrium", "wardrop or atomic", "wardrop"},
           {"paths", "each player has this many of its shortest paths, beside those that an equilibrium needs",
            std::to_string(kUsualPaths)},
           {"toll_weight", "the time that a unit of toll is worth", "0"},
           {"length_weight", "the time that a unit of length is worth", "0"}},
          make_traffic};
}

}  // namespace nashlag
