// What tables and figures need to know of a game from a file. It is plain data, so it is stored with results.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace nashlag {

/// Both lists are empty in a game whose players have only numbers.
struct GameNames {
  std::vector<std::string> players = {};
  std::vector<std::string> strategies = {};  ///< By coordinate.

  bool empty() const { return players.empty(); }
  // Empty without names.
  std::string_view player(std::size_t number) const { return empty() ? std::string_view() : players[number]; }
  std::string_view strategy(std::size_t coordinate) const {
    return empty() ? std::string_view() : strategies[coordinate];
  }
};

/// The links that a path takes, in order, by their places in the network file.
using LinkPath = std::vector<std::uint32_t>;

/// The network of a game in which each coordinate is the flow on a path.
struct Roads {
  std::vector<double> from = {}, to = {};  ///< By link: the numbers of its nodes.
  std::vector<LinkPath> paths = {};        ///< By coordinate.
  /// By link: x and y of its first node, then of its second. Empty without a node file.
  std::vector<double> places = {};

  std::size_t links() const { return from.size(); }

  /// By link: what its name needs besides its nodes. That is "#" and its place, if another link has the same.
  std::vector<std::string> marks_of_parallel_links() const {
    std::map<std::pair<double, double>, int> counts;
    for (std::size_t l = 0; l < links(); ++l) ++counts[{from[l], to[l]}];
    std::vector<std::string> marks(links());
    for (std::size_t l = 0; l < links(); ++l) {
      if (counts[{from[l], to[l]}] > 1) marks[l].append("#").append(std::to_string(l));
    }
    return marks;
  }

  template <class Real>
  std::vector<Real> link_flows(std::span<const Real> path_flows) const {
    std::vector<Real> flows(links(), 0);
    for (std::size_t j = 0; j < paths.size(); ++j) {
      for (const std::uint32_t link : paths[j]) flows[link] += path_flows[j];
    }
    return flows;
  }
};

}  // namespace nashlag
