#include "core/games/traffic/network.h"

#include <fmt/format.h>

#include <numeric>
#include <set>

#include "core/input/value.h"

namespace nashlag {
namespace {

constexpr std::size_t kLargestNodeNumber = (std::size_t{1} << 53) - 1;
/// No product of such numbers leaves the range of a double, unless a link is overloaded a million times.
constexpr Range kLinkNumber = {.low = 0, .high = 1e50};
constexpr Range kLinkPower = {.low = 0, .high = 30};

std::vector<double> node_numbers(const Input& list) {
  std::vector<double> numbers;
  for (const Input& item : list.items())
    numbers.push_back(static_cast<double>(item.whole(0, kLargestNodeNumber)));
  return numbers;
}

std::vector<double> node_numbers(const Input& list, std::size_t length) {
  list.numbers(length);
  return node_numbers(list);
}

/// Names the entry for that link or trip, unless one number stands for all.
[[noreturn]] void reject_entry(const Input& column, std::size_t place, const std::string& rule) {
  (column.value().is(Value::Kind::kList) ? column.items()[place] : column).reject(rule);
}

}  // namespace

LinkTable::LinkTable(const Input& game)
    : toll_weight(game.number_or("toll_weight", 0, kLinkNumber)),
      length_weight(game.number_or("length_weight", 0, kLinkNumber)) {
  const Input table = game["network"];
  const std::size_t links = table["from"].value().items.size();
  const auto column = [&](const char* name, const Range& range = kLinkNumber) {
    return table[name].number_each(links, range);
  };
  capacity = column("capacity");
  free_flow_time = column("free_flow_time");
  b = column("b");
  power = column("power", kLinkPower);
  length = table.has("length") || length_weight > 0 ? column("length") : std::vector<double>(links);
  toll = table.has("toll") || toll_weight > 0
             ? column("toll", {.low = -kLinkNumber.high, .high = kLinkNumber.high})
             : std::vector<double>(links);
  for (std::size_t l = 0; l < links; ++l) {
    if (capacity[l] < 1e-50 && free_flow_time[l] * b[l] * power[l] > 0)
      reject_entry(table["capacity"], l, "must be above 0, since the time of this link rises with its flow");
    if (free_flow_time[l] + (toll_weight * toll[l] + length_weight * length[l]) < 0)
      reject_entry(
          table["toll"], l,
          "is a subsidy that makes the cost of the empty link negative, so that no path would be the shortest");
  }
}

std::vector<LinkCost> LinkTable::travel_times() const {
  std::vector<LinkCost> times;
  times.reserve(b.size());
  for (std::size_t l = 0; l < b.size(); ++l) {
    const double rise = free_flow_time[l] * b[l];
    times.push_back(rise > 0 && power[l] > 0 ? LinkCost{free_flow_time[l], rise, 1 / capacity[l], power[l]}
                                             : LinkCost{free_flow_time[l] + rise, 0, 0, 4});
  }
  return times;
}

std::vector<LinkCost> LinkTable::costs() const {
  std::vector<LinkCost> all = travel_times();
  for (std::size_t l = 0; l < all.size(); ++l) {
    all[l].base += toll_weight * toll[l] + length_weight * length[l];
    if (all[l].base < 0)
      throw std::invalid_argument(fmt::format("the drift makes the cost of link {} negative", l));
  }
  return all;
}

Network::Network(const Input& game) {
  const Input table = game["network"];
  table.allow_only(
      {"from", "to", "capacity", "length", "free_flow_time", "b", "power", "toll", "first_thru_node"});
  from = node_numbers(table["from"]);
  if (from.empty() || links() > kMaxLinks)
    table["from"].reject(
        fmt::format("must have from 1 link to the limit of {}, but has {}", kMaxLinks, links()));
  to = node_numbers(table["to"], links());
  const auto first_thru_node = static_cast<double>(
      table.has("first_thru_node") ? table["first_thru_node"].whole(0, kLargestNodeNumber) : 0);
  VertexNumbers numbers;
  const auto vertex_of = [&](double node, bool is_entered) {
    return numbers.try_emplace({node, is_entered && node < first_thru_node}, numbers.size()).first->second;
  };
  for (std::size_t l = 0; l < links(); ++l) {
    tail.push_back(vertex_of(from[l], false));
    head.push_back(vertex_of(to[l], true));
  }
  leaving.resize(numbers.size());
  entering.resize(numbers.size());
  for (std::uint32_t l = 0; l < links(); ++l) {
    leaving[tail[l]].push_back(l);
    entering[head[l]].push_back(l);
  }
  read_trips(game["trips"], numbers, first_thru_node);
}

void Network::read_trips(const Input& table, const VertexNumbers& numbers, double first_thru_node) {
  table.allow_only({"origin", "destination", "demand"});
  const std::vector<double> origins = node_numbers(table["origin"]);
  if (origins.size() > kMaxTrips)
    table["origin"].reject(fmt::format("has {} trips, past the limit of {}", origins.size(), kMaxTrips));
  const std::vector<double> destinations = node_numbers(table["destination"], origins.size());
  const std::vector<double> demands = table["demand"].number_each(origins.size(), kLinkNumber);
  std::map<std::uint32_t, std::vector<bool>> reached;
  std::set<std::pair<double, double>> pairs;
  for (std::size_t t = 0; t < origins.size(); ++t) {
    if (origins[t] == destinations[t] || demands[t] == 0) continue;
    const auto reject = [&](const char* rule) {
      reject_entry(table["destination"], t,
                   fmt::format("the trip from {} to {} {}", origins[t], destinations[t], rule));
    };
    const auto source = numbers.find({origins[t], false});
    const auto sink = numbers.find({destinations[t], destinations[t] < first_thru_node});
    if (source == numbers.end()) reject("has no path, since no link of the network leaves its origin");
    if (sink == numbers.end()) reject("has no path, since no link of the network enters its destination");
    std::vector<bool>& reachable = reached[source->second];
    if (reachable.empty()) reachable = reachable_from(source->second);
    if (!reachable[sink->second])
      reject("has no path. Links are one-way, and no path passes through a node below the first thru node");
    if (!pairs.emplace(origins[t], destinations[t]).second) reject("is given twice");
    if (demands[t] < 1e-50) reject("must have a demand of 0, or of at least 1e-50");
    trips.push_back({origins[t], destinations[t], source->second, sink->second, demands[t]});
  }
  if (trips.empty()) table["demand"].reject("must be above 0 for some trip between two different nodes");
}

std::vector<bool> Network::reachable_from(std::uint32_t source) const {
  std::vector<bool> reached(vertices());
  for (std::vector<std::uint32_t> open = {source}; !open.empty();) {
    const std::uint32_t vertex = open.back();
    open.pop_back();
    for (const std::uint32_t link : leaving[vertex]) {
      if (!reached[head[link]]) reached[open.emplace_back(head[link])] = true;
    }
  }
  return reached;
}

/// Their difference circulates on the constant links, so it is 0 unless those hold a cycle.
bool Network::rising_links_fix_flows(std::span<const LinkCost> costs) const {
  std::vector<std::uint32_t> parent(vertices());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root_of = [&](std::uint32_t vertex) {
    while (parent[vertex] != vertex) vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
  };
  for (std::size_t l = 0; l < links(); ++l) {
    if (costs[l].rise > 0) continue;
    if (root_of(tail[l]) == root_of(head[l])) return false;
    parent[root_of(tail[l])] = root_of(head[l]);
  }
  return true;
}

std::vector<double> Network::read_places(const Input& nodes) const {
  nodes.allow_only({"node", "x", "y"});
  const std::vector<double> numbers = node_numbers(nodes["node"]);
  const Range on_map = {.low = -1e50, .high = 1e50};
  const std::vector<double> x = nodes["x"].numbers(numbers.size(), on_map);
  const std::vector<double> y = nodes["y"].numbers(numbers.size(), on_map);
  std::map<double, std::size_t> rows;
  for (std::size_t row = 0; row < numbers.size(); ++row) {
    if (!rows.emplace(numbers[row], row).second) reject_entry(nodes["node"], row, "is given twice");
  }
  std::vector<double> places;
  for (std::size_t l = 0; l < links(); ++l) {
    for (const double node : {from[l], to[l]}) {
      const auto row = rows.find(node);
      if (row == rows.end())
        nodes["node"].reject(fmt::format("lacks the node {}, which the network has", node));
      places.insert(places.end(), {x[row->second], y[row->second]});
    }
  }
  return places;
}

}  // namespace nashlag
