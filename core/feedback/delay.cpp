#include "core/feedback/delay.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/math/lane_math.h"

namespace nashlag {
namespace {

using Spread = Delay::Spread;

constexpr Range kDelayExponent{.low = 0, .high = 10};

bool heterogeneous(const Input& input) { return input.has("heterogeneous") && input["heterogeneous"].flag(); }

DelayType power_type() {
  return {"power",
          "scale * k^exponent for all; if heterogeneous, uniform on [0, that] per player",
          {{"scale", "at least 0"}, {"exponent", "at least 0"}, {"heterogeneous", "true or false", "false"}},
          [](const Input& input) {
            const double scale = input["scale"].number(kNonNegative);
            const double exponent = input["exponent"].number(kDelayExponent);
            return Delay{scale, scale == 0 ? 0 : exponent,
                         heterogeneous(input) ? Spread::kUniform : Spread::kEqual};
          },
          [](const Input& input) {
            const double scale = input["scale"].number();
            return fmt::format("{}{}k^{}", heterogeneous(input) ? "uniform " : "",
                               scale == 1 ? "" : fmt::format("{}", scale), input["exponent"].number());
          }};
}

/// Turns u into -log(1 - u) * scale, which is exponential with that mean.
void make_exponential(LaneSpan values, double scale) {
  vectorized([=] {
    for (Lanes& value : values) value = 1 - value;
    take_logs(values);
    for (Lanes& value : values) value = -scale * value;
  });
}

/// Of -log(1 - u), which is geometric with that mean when it is rounded down. It is 1 / log(1 + 1 / mean).
double geometric_scale(double mean) {
  const double sum = 1 + 1 / mean;
  return sum == 1 ? mean : (sum - 1) * mean / log(Lanes(sum))[0];
}

DelayType geometric_type() {
  return {"geometric",
          "0, 1, 2, ... with a light, unbounded tail",
          {{"mean", "above 0"}},
          [](const Input& input) {
            const double scale = geometric_scale(std::max(input["mean"].number(kPositive), 1e-300));
            const auto quantile = [scale](LaneSpan values) {
              make_exponential(values, scale);
              vectorized([=] {
                for (Lanes& value : values)
                  value = detail::formula([](double x) { return std::floor(x); }, detail::reader(value));
              });
            };
            return Delay{1, 0, Spread::kQuantile, quantile, false};
          },
          [](const Input& input) { return fmt::format("geometric {}", input["mean"].number()); }};
}

DelayType pareto_type() {
  return {"pareto",
          "a heavy tail: P(d > t) = (1 + t / scale)^-shape",
          {{"scale", "above 0"}, {"shape", "at least 0.05; the mean is infinite up to 1"}},
          [](const Input& input) {
            const double power = 1 / input["shape"].number(Range{.low = 0.05});
            const auto quantile = [power](LaneSpan values) {
              make_exponential(values, power);
              take_exps(values);
              vectorized([=] {
                for (Lanes& value : values) value += -1;
              });
            };
            return Delay{input["scale"].number(kPositive), 0, Spread::kQuantile, quantile, false};
          },
          [](const Input& input) {
            return fmt::format("pareto {} shape {}", input["scale"].number(), input["shape"].number());
          }};
}

DelayType measured_type() {
  return {"measured",
          "drawn from your own values, per player and iteration",
          {{"values", "a series of delays, in iterations"}},
          [](const Input& input) {
            std::vector<double> values = input["values"].numbers(kNonNegative);
            std::sort(values.begin(), values.end());
            const auto sorted = std::make_shared<const std::vector<double>>(std::move(values));
            const auto quantile = [sorted](LaneSpan shares) {
              for (Lanes& share : shares) {
                for (double& u : std::span(share.data(), kLanes))
                  u = (*sorted)[static_cast<std::size_t>(u * static_cast<double>(sorted->size()))];
              }
            };
            return Delay{1, 0, Spread::kQuantile, quantile};
          },
          [](const Input&) { return "measured"; }};
}

/// A delay that one number, `key`, describes.
DelayType simple_type(const std::string& name, const std::string& summary, const std::string& key,
                      Spread spread) {
  return {name,
          summary,
          {{key, "at least 0"}},
          [=](const Input& input) {
            return Delay{input[key].number(kNonNegative), 0, spread};
          },
          [=](const Input& input) { return fmt::format("{} {}", name, input[key].number()); }};
}

}  // namespace

double Delay::spread_at(double u) const {
  Lanes value = spread == Spread::kEqual ? 1 : u;
  if (spread == Spread::kQuantile) quantile({&value, 1});
  return value[0];
}

bool Delay::is_equal_for_all() const {
  if (each.empty()) return spread == Spread::kEqual || scale == 0;
  return std::ranges::all_of(each, [&](const Delay& law) {
    return law.is_equal_for_all() && law.scale == each[0].scale && law.exponent == each[0].exponent;
  });
}

Delay Delay::by_player(std::vector<Delay> each) {
  Delay all{.spread = Spread::kUniform};
  for (const Delay& law : each) {
    all.exponent = std::max(all.exponent, law.exponent);
    all.bounded = all.bounded && law.bounded;
    all.loss = std::max(all.loss, law.loss);
  }
  all.each = std::move(each);
  return all;
}

const std::vector<DelayType>& delay_types() {
  static const std::vector<DelayType> types = {
      {"none",
       "every cost arrives at once",
       {},
       [](const Input&) { return Delay{}; },
       [](const Input&) { return "none"; }},
      simple_type("constant", "the same for all players and iterations", "value", Spread::kEqual),
      simple_type("uniform", "uniform on [0, max], per player and iteration", "max", Spread::kUniform),
      power_type(),
      geometric_type(),
      pareto_type(),
      measured_type(),
      {"by-player",
       "player i has entry i modulo the length of the list",
       {{"each", "a list of delays"}},
       {},
       {}}};
  return types;
}

}  // namespace nashlag
