#include "core/random/streams.h"

#include <Random123/philox.h>

#include <numeric>

#include "core/math/lane_access.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

Seeds seeds_from(std::uint64_t first) {
  Seeds seeds;
  std::iota(seeds.of_lane.begin(), seeds.of_lane.end(), first);
  return seeds;
}

TEST_CASE("uniform numbers are those of Random123's Philox") {
  on_every_target([] {
    const Seeds seeds = seeds_from(0x12345'6789abcd);
    LaneVector drawn(7);
    draw_uniforms(seeds, Purpose::kLoss, 6, 123'456'789, drawn);
    for (std::uint32_t player = 6; player < 13; ++player) {
      const auto words =
          r123::Philox4x32_R<kPhiloxRounds>()({{123'456'789, player / 4, 0x6789abcd + 5, 0x12345}}, {{2, 0}});
      CHECK(drawn[player - 6][5] == (words[player % 4] + 0.5) * 0x1p-32);
    }
  });
}

std::vector<Numbers> sample_directions(std::size_t n, int iterations) {
  const std::array players = {Slice{0, 0, n}};
  std::vector<Numbers> sample;
  LaneVector u(n);
  for (int i = 1; i <= iterations; ++i) {
    const Lanes k = i;
    draw_directions(seeds_from(0), {&n, 1}, players, {&k, 1}, u);
    for (std::size_t lane = 0; lane < kLanes; ++lane) sample.push_back(lane_of(u, lane));
  }
  return sample;
}

/// How many standard errors the mean of `statistic` lies from `expected`.
double errors_off(const std::vector<Numbers>& sample, double expected,
                  const std::function<double(const Numbers&)>& statistic) {
  double sum = 0;
  double squares = 1e-20;
  for (const Numbers& u : sample) {
    sum += statistic(u) - expected;
    squares += std::pow(statistic(u) - expected, 2);
  }
  return std::abs(sum) / std::sqrt(squares);
}

TEST_CASE("directions are uniform on the sphere in dimensions 1 to 24") {
  for (std::size_t n = 1; n <= 24; ++n) {
    CAPTURE(n);
    const std::vector<Numbers> sample = sample_directions(n, 1500);
    const auto size = static_cast<double>(n);
    double worst = 0;
    for (std::size_t i = 0; i < n; ++i) {
      worst = std::max(
          {worst, errors_off(sample, 0, [=](const Numbers& u) { return u[i]; }),
           errors_off(sample, 3 / (size * (size + 2)), [=](const Numbers& u) { return std::pow(u[i], 4); })});
      for (std::size_t j = 0; j <= i; ++j) {
        worst = std::max(
            worst, errors_off(sample, i == j ? 1 / size : 0, [=](const Numbers& u) { return u[i] * u[j]; }));
      }
    }
    CHECK(worst < 5);
    CHECK(std::all_of(sample.begin(), sample.end(), [](const Numbers& u) {
      return std::abs(std::inner_product(u.begin(), u.end(), u.begin(), -1.0)) < 4e-15;
    }));
    on_every_target([&] { CHECK(sample_directions(n, 1)[7] == sample[7]); });
  }
}

TEST_CASE("noise is standard normal, and differs between players and queries") {
  std::vector<Numbers> sample;
  LaneVector drawn(3);
  for (int k = 1; k <= 4000; ++k) {
    draw_normals(seeds_from(0), 0, k, 0, LaneSpan(drawn).first(2));
    draw_normals(seeds_from(0), 0, k, 1, LaneSpan(drawn).last(1));
    for (std::size_t lane = 0; lane < kLanes; ++lane) sample.push_back(lane_of(drawn, lane));
  }
  for (const auto& [power, moment] : {std::pair(1, 0), {2, 1}, {3, 0}, {4, 3}}) {
    CHECK(errors_off(sample, moment, [p = power](const Numbers& z) { return std::pow(z[0], p); }) < 4);
  }
  CHECK(errors_off(sample, 0, [](const Numbers& z) { return z[0] * z[1]; }) < 4);
  CHECK(errors_off(sample, 0, [](const Numbers& z) { return z[0] * z[2]; }) < 4);
}

}  // namespace
}  // namespace nashlag::test
