#include "core/math/lane_math.h"
#include "core/random/streams.h"
#include "tests/support/studies.h"

namespace elsewhere {

using nashlag::Lanes;

Lanes momentum(const Lanes& keep, const Lanes& mean, const Lanes& g) {
  Lanes next = keep * mean + (1.0 - keep) * -(g * g);
  next -= g;
  next *= sqrt(g + g);
  return next /= 3;
}

}  // namespace elsewhere

namespace nashlag::test {
namespace {

double ulps_between(double ours, double exact) {
  return std::abs(ours - exact) / (std::nextafter(std::abs(exact), HUGE_VAL) - std::abs(exact));
}

TEST_CASE("exp and log are within two ulp") {
  on_every_target([] {
    Sequence random(1, Purpose::kInstance);
    double worst = 0;
    for (int i = 0; i < 20'000; ++i) {
      const double x = random.uniform(-700, 700) * (i % 2 == 0 ? 1 : 1e-3);
      const double y = std::exp(x);
      worst = std::max({worst, ulps_between(exp(Lanes(x))[3], y), ulps_between(log(Lanes(y))[3], std::log(y))});
    }
    CHECK(worst <= 2);
  });
}

TEST_CASE("exp and log give no plausible number out of range") {
  on_every_target([] {
    CHECK(exp(Lanes(2000))[0] == HUGE_VAL);
    CHECK(exp(Lanes(-2000))[0] == 0);
    CHECK(std::isnan(exp(Lanes(NAN))[0]));
    CHECK(std::isnan(log(Lanes(-1))[0]));
    CHECK(std::isnan(log(Lanes(NAN))[0]));
    CHECK(log(Lanes(0))[0] == -HUGE_VAL);
    CHECK(log(Lanes(HUGE_VAL))[0] == HUGE_VAL);
  });
}

TEST_CASE("exp and log of many at once have the bits of each alone, also beside one that is out of range") {
  on_every_target([] {
    Sequence random(2, Purpose::kInstance);
    LaneVector x(11);
    for (std::size_t j = 0; j < x.size() * kLanes; ++j)
      x[j / kLanes][j % kLanes] = j % 29 == 0 ? 709.5 : j % 31 == 7 ? 0 : random.uniform(0, 30);
    LaneVector exps = x;
    LaneVector logs = x;
    take_exps(exps);
    take_logs(logs);
    for (std::size_t j = 0; j < x.size() * kLanes; ++j) {
      const Lanes alone = x[j / kLanes][j % kLanes];
      CHECK(exps[j / kLanes][j % kLanes] == exp(alone)[0]);
      CHECK(logs[j / kLanes][j % kLanes] == log(alone)[0]);
    }
  });
}

TEST_CASE("lane arithmetic keeps lanes apart, also when a result is assigned through a reference") {
  on_every_target([] {
    LaneVector x(2);
    for (std::size_t lane = 0; lane < kLanes; ++lane) x[0][lane] = static_cast<double>(lane * lane);
    x[1] = sqrt(x[0]);
    vectorized([&] { x[1] = where(x[1] - 3, 2 * x[1] + 1, 0 - x[1]); });
    CHECK(Numbers(x[1].data(), x[1].data() + kLanes) == Numbers{0, -1, -2, -3, 9, 11, 13, 15});
  });
}

TEST_CASE("formulas of lanes work outside the namespace") { CHECK(elsewhere::momentum(0.25, 8, 2)[5] == -2); }

}  // namespace
}  // namespace nashlag::test
