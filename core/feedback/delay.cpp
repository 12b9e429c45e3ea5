#include "core/feedback/delay.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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

DelayType geometric_type() {
  return {"geometric",
          "0, 1, 2, ... with a light, unbounded tail",
          {{"mean", "above 0"}},
          [](const Input& input) {
            const double rate = std::log1p(1 / input["mean"].number(kPositive));
            return Delay{1, 0, Spread::kQuantile,
                         [rate](double u) { return std::floor(-std::log(1 - u) / rate); }, false};
          },
          [](const Input& input) { return fmt::format("geometric {}", input["mean"].number()); }};
}

DelayType pareto_type() {
  return {"pareto",
          "a heavy tail: P(d > t) = (1 + t / scale)^-shape",
          {{"scale", "above 0"}, {"shape", "at least 0.05; the mean is infinite up to 1"}},
          [](const Input& input) {
            const double power = -1 / input["shape"].number(Range{.low = 0.05});
            return Delay{input["scale"].number(kPositive), 0, Spread::kQuantile,
                         [power](double u) { return std::pow(1 - u, power) - 1; }, false};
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
            return Delay{1, 0, Spread::kQuantile, [sorted](double u) {
                           return (*sorted)[static_cast<std::size_t>(u * static_cast<double>(sorted->size()))];
                         }};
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
