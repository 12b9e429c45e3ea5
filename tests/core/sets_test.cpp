#include <numeric>

#include "core/math/lane_access.h"
#include "core/random/streams.h"
#include "core/sets/chain.h"
#include "core/sets/polytope.h"
#include "core/sets/slabs.h"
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

/// A box in those units, cut by random faces around 0.
Halfspaces random_faces(Sequence& random, std::size_t n, double unit) {
  Halfspaces faces{.dimension = n};
  for (std::size_t j = 0; j < 2 * n; ++j) {
    Numbers axis(n);
    axis[j / 2] = j % 2 == 0 ? 1 : -1;
    faces.add(axis, 2 * unit);
  }
  for (std::size_t cuts = random.below(3 * n + 1); cuts > 0; --cuts)
    faces.add(random_numbers(random, n, 1), random.uniform(0.1, 1) * unit);
  return faces;
}

LaneVector targets_at(Sequence& random, std::size_t n, const std::array<double, kLanes>& distances,
                      double unit) {
  LaneVector target(n);
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    write_lane(random_numbers(random, n, distances[lane] * unit).data(), lane, target);
  return target;
}

/// `allowed_gap` is by lane, in units. Returns how many lanes were left to the scalar solver.
template <class AllowedGap>
std::size_t check_against_scalar(const Slabs& slabs, const LaneVector& target, double unit,
                                 const AllowedGap& allowed_gap) {
  LaneVector x = zero_lanes(target.size());
  const std::size_t left = project_slabs(slabs, target, 1, x);
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    CAPTURE(lane);
    Numbers exact = lane_of(target, lane);
    REQUIRE(project_exactly(slabs.faces, exact));
    CHECK(largest_gap(lane_of(x, lane), exact) < unit * allowed_gap(lane));
    CHECK(slabs.faces.depth(lane_of(x, lane)) > -1e-12 * unit);
  }
  return left;
}

TEST_CASE("a polytope's projection across lanes is the scalar one, and seldom needs it") {
  Sequence random(4, Purpose::kInstance);
  const std::array distances = {0.01, 0.3, 1.0, 2.0, 10.0, 1e3, 1e6, 1e12};
  constexpr std::size_t kTrials = 400;
  std::size_t left = 0;
  for (std::size_t trial = 0; trial < kTrials; ++trial) {
    const std::size_t n = trial % 50 == 0 ? 30 : 1 + trial % 12;
    const double unit = std::array{1.0, 1e-7, 1e9}[random.below(3)];
    const Slabs slabs(random_faces(random, n, unit), 0.05 * unit);
    CAPTURE(trial);
    left += check_against_scalar(slabs, targets_at(random, n, distances, unit), unit,
                                 [&](std::size_t lane) { return 1e-11 + 1e-14 * distances[lane]; });
  }
  CHECK(left < kTrials * kLanes / 100);
}

TEST_CASE("pivoting settles nearly every projection onto a large polytope, with few faces or many") {
  Sequence random(6, Purpose::kInstance);
  const std::array distances = {0.05, 0.1, 0.2, 0.3, 0.5, 1.0, 2.0, 10.0};
  constexpr std::size_t kTrials = 60;
  std::size_t left = 0;
  for (std::size_t trial = 0; trial < kTrials; ++trial) {
    const std::size_t n = std::array<std::size_t, 3>{9, 24, 25}[trial % 3];
    Halfspaces faces = random_faces(random, n, 1);
    while (trial % 10 == 0 && faces.bounds.size() < 12 * n) faces.add(random_numbers(random, n, 1), 1);
    const Slabs slabs(faces, 0.05);
    CAPTURE(trial);
    left += check_against_scalar(slabs, targets_at(random, n, distances, 1), 1,
                                 [](std::size_t /*lane*/) { return 1e-11; });
  }
  CHECK(left < kTrials * kLanes / 100);
}

TEST_CASE("a lane's projection onto a polytope depends on neither its neighbours nor the SIMD target") {
  Sequence random(5, Purpose::kInstance);
  for (std::size_t trial = 0; trial < 120; ++trial) {
    const std::size_t n = trial % 20 == 19 ? 24 : 1 + trial % 12;
    const KnownProjection degenerate(random, n, 1);
    const SetPtr set = trial % 3 == 0 ? make_polytope(degenerate.rows, degenerate.bounds)
                                      : polytope_with(random_faces(random, n, 1), {Numbers(n), 0.01});
    LaneVector target = targets_at(random, n, {1, 1, 1, 0.1, 1, 3, 100, 1e9}, 1);
    target[0][1] = trial % 2 == 0 ? NAN : HUGE_VAL;
    target[0][0] = NAN;
    if (trial % 3 == 0) write_lane(degenerate.target.data(), 2, target);
    Lanes moving = 1;
    moving[0] = 0;
    LaneVector x(n, Lanes(7));
    set->project(target, moving, x);
    CAPTURE(trial);
    CHECK(lane_of(x, 0) == Numbers(n, 7));
    CHECK(std::isnan(x[0][1]));
    on_every_target([&] {
      for (std::size_t lane = 2; lane < kLanes; ++lane)
        CHECK(projected(*set, lane_of(target, lane)) == lane_of(x, lane));
    });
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
