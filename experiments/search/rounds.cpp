#include "experiments/search/rounds.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/random/streams.h"
#include "experiments/search/surrogate.h"

namespace nashlag {
namespace {

/// More rounds would learn more from each result, but leave a cluster little to do at a time.
constexpr std::size_t kRounds = 15;
/// The first round reaches this far to both sides of the start, on an axis without limits.
constexpr double kFirstReach = 2.5;
constexpr double kLeastWidening = 0.7;
/// Where nothing learns, the guess of the units may be wrong, so the first axis is tried this far off.
constexpr std::array kFarMoves = {4, -4, 8, -8, 12, -12, 16, -16};
constexpr std::size_t kCandidates = 300;
constexpr std::size_t kMostModelled = 80;
/// Candidates lie around the best points, from 10^-1.2 to 10^0.3 away.
constexpr std::size_t kLeaders = 4;
constexpr std::array kLogReach = {-1.2, 0.3};
/// Nearer points would only chase the luck of the seeds, so the budget goes further out.
constexpr double kLeastGap = 0.07;
/// In turn, the points of a round trust the surrogate more and less.
constexpr std::array kDeviations = {0.5, 1.5, 1.0, 3.0};

/// Whole batches: the points times the seeds are a multiple of the lanes.
std::size_t round_size(const Budget& budget, std::size_t least = 0) {
  const std::size_t batch = kLanes / std::gcd(kLanes, budget.seeds);
  return (std::max({least, budget.points / kRounds, std::size_t{4}}) + batch - 1) / batch * batch;
}

/// The new points of one round, without repeats.
class NewPoints {
 public:
  NewPoints(Search& search, std::size_t count, const Budget& budget)
      : search_(search), end_(std::min(search.points.size() + count, budget.points)) {}

  bool full() const { return search_.points.size() >= end_; }
  void add(SearchPoint point) {
    if (!full() && std::ranges::count(search_.points, point) == 0) search_.points.push_back(std::move(point));
  }
  void add_moved(Position position, std::size_t axis, double move) {
    position[axis] += move;
    add(search_.point_at(position));
  }

 private:
  Search& search_;
  std::size_t end_;
};

Position start_of(const Search& search) {
  SearchPoint start;
  for (const SearchAxis& axis : search.axes) start.push_back(axis.start);
  return search.position_of(start);
}

/// The part of an axis that the first round covers: all of it if it has two limits.
std::pair<double, double> first_range(const Search& search, const Position& start, std::size_t a) {
  const SearchAxis& axis = search.axes[a];
  const auto reached = [&](double move) {
    Position position = start;
    position[a] += move;
    return search.position_of(search.point_at(position))[a];
  };
  const bool bounded =
      std::isfinite(axis.high) && (axis.scale == SearchAxis::kLinear ? std::isfinite(axis.low) : axis.low > 0);
  const double reach = bounded ? 200 : kFirstReach;
  return {reached(-reach), reached(reach)};
}

/// Past each edge on which the best point lies, by as far again as it has come from the start.
void widen(const Search& search, const SearchPoint& best, NewPoints& added) {
  const Position start = start_of(search);
  const Position position = search.position_of(best);
  for (std::size_t a = 0; a < search.axes.size(); ++a) {
    for (const int side : {1, -1}) {
      if (search.is_on_edge(best, a, side))
        added.add_moved(position, a, side * std::max(kLeastWidening, side * (position[a] - start[a])));
    }
  }
}

/// It models the ranks, so it suits any measure, and failed runs too. Their root spreads out the best.
Surrogate surrogate_of(const std::vector<Position>& positions, std::span<const std::size_t> ranks,
                       const std::vector<std::size_t>& order) {
  std::vector<Position> modelled;
  std::vector<double> values;
  for (const std::size_t i : std::span(order).first(std::min(order.size(), kMostModelled))) {
    modelled.push_back(positions[i]);
    values.push_back(std::sqrt(static_cast<double>(ranks[i] + 1)));
  }
  return Surrogate::fitted_to(modelled, values);
}

bool is_on_any_edge(const Search& search, const SearchPoint& point) {
  for (std::size_t a = 0; a < search.axes.size(); ++a) {
    if (search.is_on_edge(point, a, 1) || search.is_on_edge(point, a, -1)) return true;
  }
  return false;
}

bool is_near(const Position& a, const Position& b, double gap) {
  return std::ranges::equal(a, b, [gap](double x, double y) { return std::abs(x - y) < gap; });
}

/// Adds the most promising of many points around the best ones.
void refine(const Search& search, std::span<const std::size_t> ranks, const std::vector<std::size_t>& order,
            const Budget& budget, NewPoints& added) {
  std::vector<Position> positions;
  for (const SearchPoint& point : search.points) positions.push_back(search.position_of(point));
  Surrogate surrogate = surrogate_of(positions, ranks, order);
  for (const Position& pending : std::span(positions).subspan(ranks.size())) surrogate.assume(pending);

  // In the last rounds there must be no new edge, which the budget could no longer widen.
  const bool inside = ranks.size() + 3 * round_size(budget) > budget.points;
  const double gap = std::min(kLeastGap, power_of_ten(-decimal_log(static_cast<double>(budget.points)) /
                                                      static_cast<double>(search.axes.size())));
  Sequence random(ranks.size(), Purpose::kSearch);
  std::vector<std::pair<SearchPoint, Position>> candidates;
  for (std::size_t c = 0; c < kCandidates; ++c) {
    Position position = positions[order[c % 2 == 0 ? 0 : c / 2 % std::min(kLeaders, order.size())]];
    const double reach = power_of_ten(random.uniform(kLogReach[0], kLogReach[1]));
    for (double& place : position) place += random.uniform(-reach, reach);
    const SearchPoint point = search.point_at(position);
    position = search.position_of(point);
    const auto is_close = [&](const Position& tried) { return is_near(position, tried, gap); };
    if (std::ranges::none_of(positions, is_close) && !(inside && is_on_any_edge(search, point)))
      candidates.emplace_back(point, position);
  }
  for (std::size_t turn = 0; !added.full() && !candidates.empty(); ++turn) {
    std::vector<double> bounds;
    bounds.reserve(candidates.size());
    for (const auto& [point, position] : candidates)
      bounds.push_back(surrogate.lower_bound(position, kDeviations[turn % kDeviations.size()]));
    const auto chosen = candidates[std::ranges::min_element(bounds) - bounds.begin()];
    added.add(chosen.first);
    surrogate.assume(chosen.second);
    std::erase_if(candidates, [&](const auto& other) { return is_near(other.second, chosen.second, gap); });
  }
}

}  // namespace

void add_first_round(Search& search, const Budget& budget) {
  const std::size_t given = search.points.size();
  const std::size_t count = round_size(budget, std::max(budget.points / 4, given)) - given;
  NewPoints added(search, count, budget);
  const Position start = start_of(search);
  added.add(search.point_at(start));
  // A lattice, in which each axis advances by another irrational share of its range.
  for (std::size_t i = 0; i < 2 * count && !added.full(); ++i) {
    Position position(search.axes.size());
    for (std::size_t a = 0; a < position.size(); ++a) {
      const auto n = static_cast<double>(a);
      const double advance = a == 0 ? 1 / (static_cast<double>(count) - 0.999) : (std::sqrt(n * n + 4) - n) / 2;
      const double share = (static_cast<double>(i) + 0.5) * advance;
      const auto [low, high] = first_range(search, start, a);
      position[a] = low + (high - low) * (share - std::floor(share));
    }
    added.add(search.point_at(position));
  }
}

void add_next_round(Search& search, const Outcomes& outcomes, const Budget& budget) {
  const std::vector<std::size_t>& ranks = outcomes.ranks;
  if (search.axes.empty() || ranks.size() >= budget.points) return;
  NewPoints added(search, round_size(budget), budget);
  std::vector<std::size_t> order(ranks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return ranks[i]; });

  widen(search, SearchPoint(search.points[outcomes.best]), added);
  if (!outcomes.learns && 2 * ranks.size() < budget.points) {
    for (const int move : kFarMoves) added.add_moved(start_of(search), 0, move);
  }
  refine(search, ranks, order, budget, added);
}

}  // namespace nashlag
