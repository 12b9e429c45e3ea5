// The statements of docs/robust.md, "What can be proved".
#include <deque>

#include "core/methods/robust/windows.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// Three blocks of 2, 1 and 3 coordinates. The first one estimates, at a centre that is the origin.
struct HeldWindow {
  Space blocks{{make_ball({{0, 0}, 9}), make_box({-9}, {9}), make_ball({{0, 0, 0}, 9})}};
  Numbers radii = {0.5, 2, 1};
  bool extrapolates = false;
  double shift = 0;  ///< Of the wide centre, in every coordinate.
  double cubic = 0;
  double noise = 0;

  static constexpr std::uint32_t kIterations = 256;

  /// At the origin, its gradient in the first block is (3, -2). Its third derivative is at most 6 sqrt(6)^3
  /// cubic.
  double cost(const Numbers& y) const {
    const double total = std::reduce(y.begin(), y.end());
    return 1e3 + 3 * y[0] - 2 * y[1] + 40 * y[2] - 70 * y[4] + y[0] * y[3] + 5 * total * total +
           cubic * total * total * total;
  }

  double difference(const robust::Pairs& pair) const {
    const bool is_narrow = extrapolates && pair.is_wide[0] == 0;
    Numbers plus, minus;
    for (const Slice& b : blocks.players()) {
      for (std::uint32_t j = b.first; j < b.last; ++j) {
        const double step = radii[b.index] / (is_narrow ? 2 : 1) * pair.entry(1 + j)[0] / std::sqrt(b.size());
        plus.push_back(shift / (is_narrow ? 4 : 1) + step);
        minus.push_back(shift / (is_narrow ? 4 : 1) - step);
      }
    }
    return cost(plus) - cost(minus);
  }

  /// The lanes differ in their noise.
  robust::Estimates estimate(std::uint32_t number = 0) const {
    std::deque<LaneVector> memory;
    const robust::Codes codes(std::vector<std::size_t>{2, 1, 3});
    robust::Windows windows(blocks, codes,
                            [&](std::size_t n) { return LaneSpan(memory.emplace_back(zero_lanes(n))); });
    const double start = number * kIterations;
    windows.open(0, 1, start, static_cast<double>(kIterations) / codes.period(),
                 robust::weights_for(extrapolates ? 1 : 0, radii[0] / (extrapolates ? 2 : 1), radii[0]));
    const std::array<std::uint32_t, 2> columns = {1, 2};
    robust::Pairs pair;
    LaneVector errors(2);
    for (std::uint32_t k = 2; k <= kIterations; k += 2) {
      if (k == kIterations) CHECK_FALSE(any_positive(windows.is_over(0, start + k, 9)));
      pair.assign(codes, start + k);
      draw_normals({{1, 2, 3, 4, 5, 6, 7, 8}}, 0, start + k, 0, errors);
      windows.add(blocks.players()[0], columns.data(), pair, difference(pair) + noise * (errors[0] - errors[1]),
                  start + k);
    }
    CHECK(windows.is_over(0, start + kIterations, 9)[0] > 0);
    robust::Estimates estimates(blocks);
    windows.close(blocks.players()[0], 1, estimates);
    return estimates;
  }

  static double error_of(const robust::Estimates& estimates, std::size_t lane = 0) {
    return std::hypot(estimates.gradient[0][lane] - 3, estimates.gradient[1][lane] + 2);
  }
  double bias() const { return error_of(estimate()); }
};

TEST_CASE("robust's estimate is exact for a quadratic cost, and two radii also cancel the centre's shift") {
  CHECK(HeldWindow().bias() < 1e-11);
  CHECK(HeldWindow{.shift = 0.3}.bias() > 10);
  CHECK(HeldWindow{.extrapolates = true, .shift = 0.3}.bias() < 1e-11);
}

TEST_CASE(
    "robust's bias on a cubic cost obeys its bound, falls as the radius squared, and two radii cancel it") {
  const double length = std::hypot(0.5, 2, 1);
  const double bias = HeldWindow{.cubic = 0.1}.bias();
  CHECK(bias > 1);
  CHECK(bias <= 2 * (0.6 * std::pow(6, 1.5)) * std::pow(length, 3) / (6 * 0.5));
  CHECK(std::abs(HeldWindow{.radii = {0.25, 1, 0.5}, .cubic = 0.1}.bias() - bias / 4) < 1e-9);
  CHECK(HeldWindow{.extrapolates = true, .cubic = 0.1}.bias() < 1e-10);
}

TEST_CASE("robust's estimate has the variance of its formula, and the spare columns measure it") {
  constexpr std::uint32_t kWindows = 250;
  for (const bool extrapolates : {false, true}) {
    const HeldWindow window{.extrapolates = extrapolates, .noise = 0.7};
    double squares = 0, measured = 0, noise = 0, first = 0;
    for (std::uint32_t number = 0; number < kWindows; ++number) {
      const robust::Estimates estimates = window.estimate(number);
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        squares += std::pow(HeldWindow::error_of(estimates, lane), 2);
      measured += sum_of_lanes(estimates.variance[0]);
      noise += sum_of_lanes(estimates.noise[0] * estimates.noise[0]);
      first += sum_of_lanes(estimates.gradient[0] - 3);
    }
    const double count = kWindows * kLanes;
    const double weight = extrapolates ? 64 / (27 * 0.25 * 0.25) + 4 / (9 * 0.5 * 0.5) : 1 / (0.5 * 0.5);
    const double variance = 4 * 0.49 * weight / HeldWindow::kIterations;
    // Each is within four standard errors.
    CHECK(std::abs(squares / count / variance - 1) < 0.09);
    CHECK(std::abs(measured / count / variance - 1) < 0.065);
    CHECK(std::abs(noise / count / (0.49 / 2) - 1) < 0.065);
    CHECK(std::abs(first / count) < 4 * std::sqrt(variance / 2 / count));
  }
}

}  // namespace
}  // namespace nashlag::test
