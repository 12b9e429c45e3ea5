// Random formulas against an evaluator that shares nothing with the compiler: closures over dual numbers.
#include <map>

#include "core/random/streams.h"
#include "tests/support/formulas.h"

namespace nashlag::test {
namespace {

struct Dual {
  double value;
  double slope = 0;
};

struct Scope {
  Numbers x;
  std::size_t player;
  std::map<std::string, std::size_t> indices;
};

/// In Python's order.
enum Precedence { kChoice, kSum, kProduct, kSigned, kPower, kAtom };

struct Sample {
  std::string text;
  Precedence level;
  std::function<Dual(const Scope&)> at;

  /// With only the brackets that it needs.
  std::string within(Precedence least) const { return level < least ? "(" + text + ")" : text; }
};

class Generator {
 public:
  explicit Generator(Sequence& random) : random_(random) {}

  Sample formula(int depth) {
    const std::size_t pick = depth == 0 ? 0 : random_.below(10);
    if (pick == 0) return leaf();
    if (pick == 1) return loop(depth);
    const Sample a = formula(depth - 1);
    return pick < 5 ? function(a) : binary(a, formula(depth - 1));
  }

 private:
  Sample leaf() {
    const std::string name = names_[random_.below(names_.size())];
    const std::size_t shift = random_.below(3);
    const std::string index = fmt::format("({} + {}) % N", name, shift);
    const auto at = [=](const Scope& s) { return (s.indices.at(name) + shift) % 3; };
    const double number = std::floor(random_.uniform(0, 30)) / 10;
    switch (random_.below(5)) {
      case 0:
        return {fmt::to_string(number), kAtom, [=](const Scope&) { return Dual{number}; }};
      case 1:
        return {"c[" + index + "]", kAtom, [=](const Scope& s) {
                  return Dual{std::array{2.0, -1.0, 0.5}[at(s)]};
                }};
      default:
        return {"x[" + index + "]", kAtom, [=](const Scope& s) {
                  return Dual{s.x[at(s)], at(s) == s.player ? 1.0 : 0.0};
                }};
    }
  }

  /// It may hide an outer variable, even i.
  Sample loop(int depth) {
    const std::string other = names_[random_.below(names_.size())];
    const std::string name = names_.emplace_back(std::array{"j", "k", "i"}[random_.below(3)]);
    const Sample item = formula(depth - 1);
    names_.pop_back();
    const bool filtered = random_.below(2) == 0;
    return {fmt::format("sum({} for {} in range(N){})", item.text, name,
                        filtered ? fmt::format(" if {} != {}", name, other) : ""),
            kAtom, [=](Scope s) {
              Dual sum = {0};
              for (std::size_t j = 0; j < 3; ++j) {
                s.indices[name] = j;
                const Dual term = filtered && j == s.indices[other] ? Dual{0} : item.at(s);
                sum = {sum.value + term.value, sum.slope + term.slope};
              }
              return sum;
            }};
  }

  Sample function(const Sample& a) {
    struct Rule {
      const char* pattern;
      Precedence level, inner;
      Dual (*of)(double);
    };
    static const std::vector<Rule> rules = {
        {"-{}", kSigned, kSigned,
         [](double v) {
           return Dual{-v, -1};
         }},
        {"{}**2", kPower, kAtom,
         [](double v) {
           return Dual{v * v, 2 * v};
         }},
        {"sin({})", kAtom, kChoice,
         [](double v) {
           return Dual{std::sin(v), std::cos(v)};
         }},
        {"cos({})", kAtom, kChoice,
         [](double v) {
           return Dual{std::cos(v), -std::sin(v)};
         }},
        {"abs({} + 0.123)", kAtom, kSum,
         [](double v) {
           return Dual{std::abs(v + 0.123), v < -0.123 ? -1.0 : 1.0};
         }},
        {"exp(tanh({}))", kAtom, kChoice,
         [](double v) {
           return Dual{std::exp(std::tanh(v)), std::exp(std::tanh(v)) / std::pow(std::cosh(v), 2)};
         }},
        {"log(1 + {}^2)", kAtom, kAtom,
         [](double v) {
           return Dual{std::log(1 + v * v), 2 * v / (1 + v * v)};
         }},
        {"sqrt(1 + {}^2)", kAtom, kAtom,
         [](double v) {
           return Dual{std::hypot(1, v), v / std::hypot(1, v)};
         }},
        {"(2 + sin({}))**-3", kPower, kChoice, [](double v) {
           return Dual{std::pow(2 + std::sin(v), -3), -3 * std::cos(v) * std::pow(2 + std::sin(v), -4)};
         }}};
    const Rule& rule = rules[random_.below(rules.size())];
    return {fmt::format(fmt::runtime(rule.pattern), a.within(rule.inner)), rule.level, [=](const Scope& s) {
              const Dual inner = a.at(s);
              const Dual outer = rule.of(inner.value);
              return Dual{outer.value, outer.slope * inner.slope};
            }};
  }

  Sample binary(const Sample& a, const Sample& b) {
    struct Rule {
      const char* pattern;
      Precedence level, left, right;
      Dual (*of)(Dual, Dual, std::size_t i);
    };
    static const std::vector<Rule> rules = {
        {"{} + {}", kSum, kSum, kProduct,
         [](Dual u, Dual v, std::size_t) {
           return Dual{u.value + v.value, u.slope + v.slope};
         }},
        {"{} - {}", kSum, kSum, kProduct,
         [](Dual u, Dual v, std::size_t) {
           return Dual{u.value - v.value, u.slope - v.slope};
         }},
        {"{} * {}", kProduct, kProduct, kSigned,
         [](Dual u, Dual v, std::size_t) {
           return Dual{u.value * v.value, u.slope * v.value + u.value * v.slope};
         }},
        {"{} / (1 + {}**2)", kProduct, kProduct, kAtom,
         [](Dual u, Dual v, std::size_t) {
           const double d = 1 + v.value * v.value;
           return Dual{u.value / d, (u.slope - u.value * 2 * v.value * v.slope / d) / d};
         }},
        {"(2 + cos({}))**sin({})", kPower, kChoice, kChoice,
         [](Dual u, Dual v, std::size_t) {
           const double base = 2 + std::cos(u.value);
           const double value = std::pow(base, std::sin(v.value));
           return Dual{value, value * (std::cos(v.value) * v.slope * std::log(base) -
                                       std::sin(v.value) * std::sin(u.value) * u.slope / base)};
         }},
        {"min({}, {})", kAtom, kChoice, kChoice,
         [](Dual u, Dual v, std::size_t) { return v.value < u.value ? v : u; }},
        {"max([{}, {}])", kAtom, kChoice, kChoice,
         [](Dual u, Dual v, std::size_t) { return v.value > u.value ? v : u; }},
        {"{} if not 0 < i < 2 else {}", kChoice, kSum, kChoice,
         [](Dual u, Dual v, std::size_t i) { return i == 1 ? v : u; }}};
    const Rule& rule = rules[random_.below(rules.size())];
    return {fmt::format(fmt::runtime(rule.pattern), a.within(rule.left), b.within(rule.right)), rule.level,
            [=](const Scope& s) { return rule.of(a.at(s), b.at(s), s.indices.at("i")); }};
  }

  Sequence& random_;
  std::vector<std::string> names_ = {"i"};
};

TEST_CASE("random formulas have the values and the derivatives that an independent evaluator gives") {
  Sequence random(31, Purpose::kInstance);
  for (int trial = 0; trial < 500; ++trial) {
    const Sample sample = Generator(random).formula(1 + trial % 5);
    CAPTURE(sample.text);
    const auto game = game_of(formula_json(sample.text));
    const Numbers x = {random.uniform(0.5, 2), random.uniform(0.5, 2), random.uniform(0.5, 2)};
    Numbers derivatives(3);
    game->gradient(x, derivatives);
    for (std::size_t i = 0; i < 3; ++i) {
      const Dual expected = sample.at({x, i, {{"i", i}}});
      REQUIRE(std::abs(game->cost(i, x) - expected.value) < 1e-10 * (1 + std::abs(expected.value)));
      REQUIRE(std::abs(derivatives[i] - expected.slope) < 1e-9 * (1 + std::abs(expected.slope)));
    }
  }
}

/// Under `make sanitize`, this also finds faults of memory.
TEST_CASE("a damaged formula makes a game with finite costs, or an error that shows the place") {
  const std::vector<std::string> scraps = {
      "(", ")", "[",     "]", ",",     ":", "**", "-", " for ", " in ", " if ",  " else ", " not ", "x",
      "i", "c", "edges", "0", "1e308", ".", "#",  "β", "−",     "\n",   "range", "zip",    "//",    "=="};
  Sequence random(32, Purpose::kInstance);
  std::size_t made = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string text = Generator(random).formula(1 + trial % 3).text;
    const std::size_t at = random.below(text.size());
    text.replace(at, random.below(4), random.below(4) == 0 ? "" : scraps[random.below(scraps.size())]);
    CAPTURE(text);
    try {
      const double cost = game_of(formula_json(text))->cost(0, Numbers{1, 2, 0.5});
      REQUIRE(std::isfinite(cost));
      ++made;
    } catch (const InputError& fault) {
      REQUIRE(std::string_view(fault.what()).ends_with("^"));
    }
  }
  CHECK(made > 100);
}

}  // namespace
}  // namespace nashlag::test
