#include <numeric>

#include "core/random/streams.h"
#include "core/sets/chain.h"
#include "core/simd/lane_access.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

Numbers random_numbers(Sequence& random, std::size_t count, double size) {
  Numbers numbers(count);
  for (double& number : numbers) number = random.uniform(-size, size);
  return numbers;
}

/// Built backwards from the optimality conditions: the target is the solution plus a non-negative mix of the
/// normals that are active there. Those are often too many, repeated or nearly parallel.
struct KnownProjection {
  KnownProjection(Sequence& random, std::size_t n, double distance)
      : solution(random_numbers(random, n, 1)), target(solution) {
    const Numbers inward = random_numbers(random, n, 1);
    const std::size_t active = random.below(2 * n + 1);
    for (std::size_t i = 0; i < 3 * n + 2; ++i) {
      Numbers row = i % 4 == 3 ? rows.back() : random_numbers(random, n, 1);
      if (i % 8 == 7) row[0] += 1e-7;
      const double sign = std::inner_product(row.begin(), row.end(), inward.begin(), 0.0) > 0 ? -1 : 1;
      const double weight = i < active && i % 3 != 2 ? random.uniform(0, distance) : 0;
      for (std::size_t j = 0; j < n; ++j) target[j] += weight * (row[j] *= sign);
      bounds.push_back(
          std::inner_product(row.begin(), row.end(), solution.begin(), i < active ? 0 : random.uniform()));
      rows.push_back(row);
    }
    for (std::size_t j = 0; j < 2 * n; ++j) {
      rows.emplace_back(n).at(j / 2) = j % 2 == 0 ? 1 : -1;
      bounds.push_back(3);
    }
  }

  Numbers solution, target, bounds;
  std::vector<Numbers> rows;
};

TEST_CASE("projections onto random degenerate polytopes meet their optimality conditions") {
  Sequence random(2, Purpose::kInstance);
  for (int trial = 0; trial < 600; ++trial) {
    const double distance = std::array{1e-6, 1.0, 1e3, 1e12}[trial % 4];
    const KnownProjection problem(random, 1 + random.below(7), distance);
    CAPTURE(trial);
    const SetPtr set = make_polytope(problem.rows, problem.bounds);
    const Numbers x = projected(*set, problem.target);
    CHECK(set->depth(x) > -1e-11);
    CHECK(largest_gap(x, problem.solution) < 1e-7 + 1e-13 * distance);
  }
}

Chain random_chain(Sequence& random, std::size_t slots) {
  Chain chain{std::array{0.0, 0.5, 0.9, 1.0, 1.1}[random.below(5)], random.uniform(1, 5), {}, {}};
  double z = 0;
  for (std::size_t t = 0; t < slots; ++t) {
    z = chain.decay * z + random.uniform(0.1, 0.9) * chain.most;
    chain.low.push_back(z - random.uniform(0.05, 2));
    chain.high.push_back(z + random.uniform(0.05, 2));
  }
  return chain;
}

TEST_CASE("a building's fast projection is the general one, and leaves resting lanes alone") {
  on_every_target([] {
    Sequence random(3, Purpose::kInstance);
    for (std::size_t trial = 0; trial < 300; ++trial) {
      const std::size_t slots = 1 + trial % 30;
      const ChainSet set(random_chain(random, slots), std::nullopt);
      const std::array distances = {1.0, 0.01, 0.5, 2.0, 10.0, 1e3, 1e6, 1e12};
      LaneVector target = in_every_lane(set.inner_ball().centre);
      for (Lanes& coordinate : target) {
        for (std::size_t lane = 0; lane < kLanes; ++lane)
          coordinate[lane] += random.uniform(-distances[lane], distances[lane]);
      }
      Lanes moving = 1;
      moving[0] = 0;
      LaneVector x = zero_lanes(slots);
      set.project(target, moving, x);
      CHECK(lane_of(x, 0) == Numbers(slots));
      for (std::size_t lane = 1; lane < kLanes; ++lane) {
        CAPTURE(trial, lane);
        Numbers exact = lane_of(target, lane);
        REQUIRE(project_exactly(set.faces(), exact));
        CHECK(largest_gap(lane_of(x, lane), exact) < 1e-9 + 1e-13 * distances[lane]);
        CHECK(set.depth(lane_of(x, lane)) > -1e-10);
      }
    }
  });
}

TEST_CASE("boxes, balls and simplices project as worked out by hand") {
  on_every_target([] {
    CHECK(projected(*make_box({0, -1}, {1, 1}), {2, -0.5}) == Numbers{1, -0.5});
    CHECK(largest_gap(projected(*make_ball({{1, 1}, 5}), {7, 9}), {4, 5}) < 1e-14);
    CHECK(largest_gap(projected(*make_ball({{1, 1}, 5}), {2, 3}), {2, 3}) < 1e-14);
    CHECK(largest_gap(projected(*make_simplex(3), {0.2, -1, 0.3}), {0.2, 0, 0.3}) < 1e-14);
    CHECK(largest_gap(projected(*make_simplex(3), {1, 0.6, 0.1}), {0.7, 0.3, 0}) < 1e-14);
    CHECK(largest_gap(projected(*make_simplex(2), {1e12, 1e12}), {0.5, 0.5}) < 1e-14);
  });
}

TEST_CASE("the inner ball is a largest one, and a box's is at its midpoint") {
  const Ball strip = make_polytope({{1, 0}, {-1, 0}, {0, 2}, {0, -1}, {1, 1}}, {10, 0, 4, 0, 99})->inner_ball();
  CHECK(largest_gap({strip.centre[0], strip.centre[1], strip.radius}, {5, 1, 1}) < 1e-9);
  const Ball triangle = make_polytope({{-1, 0}, {0, -1}, {3, 4}}, {0, 0, 12})->inner_ball();
  CHECK(largest_gap({triangle.centre[0], triangle.centre[1], triangle.radius}, {1, 1, 1}) < 1e-9);
  CHECK(std::abs(make_simplex(4)->inner_ball().radius - 1.0 / 6) < 1e-15);
}

TEST_CASE("a set that is empty, unbounded or flat is refused") {
  const auto fault = [](const std::vector<Numbers>& rows, const Numbers& bounds) {
    return message_of<std::invalid_argument>([&] { make_polytope(rows, bounds); });
  };
  check_holds(fault({{1}, {-1}}, {0, -1}), {"empty"});
  check_holds(fault({{1, 0}, {-1, 0}, {0, 1}}, {1, 1, 1}), {"unbounded", "coordinate 1"});
  check_holds(fault({{1, 1}, {-1, -1}, {-1, 0}, {0, -1}}, {1, -1, 0, 0}), {"no interior"});
  check_holds(message_of<std::invalid_argument>([] {
                make_box({0}, {1}, Ball{{0.2}, 0.3});
              }),
              {"inside the set"});
}

}  // namespace
}  // namespace nashlag::test
