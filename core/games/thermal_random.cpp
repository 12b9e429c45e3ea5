// Thermal games of any size, drawn from a seed with the ranges of the paper's instance.
#include <algorithm>
#include <cmath>

#include "core/games/game_types.h"
#include "core/games/thermal.h"
#include "core/input/value.h"
#include "core/random/streams.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxBuildings = 100'000;
constexpr std::size_t kMaxBandEntries = 40'000'000;  // Each building keeps 4 slots^2 numbers.

/// Cheap at night and dearest late in the day.
std::vector<double> daily_price(std::size_t slots) {
  std::vector<double> price;
  for (std::size_t t = 0; t < slots; ++t) {
    const double from_peak = ((static_cast<double>(t) + 0.5) / static_cast<double>(slots) - 0.68) / 0.2;
    price.push_back(1 + 2.2 / (1 + from_peak * from_peak));
  }
  return price;
}

/// The comfort band lies around the response to a steady input, so it is never empty.
Value draw_building(Sequence& random, std::size_t slots) {
  const double a = random.uniform(0.8, 0.93);
  const double b = random.uniform(0.85, 1.2);
  const double steady = random.uniform(1.6, 3.2);
  const double half_band = random.uniform(1.05, 1.5);
  std::vector<double> y_min;
  std::vector<double> y_max;
  std::vector<double> lambda;
  double y = 0;
  for (std::size_t t = 0; t < slots; ++t) {
    y = a * y + b * steady;
    y_min.push_back(y - half_band);
    y_max.push_back(y + half_band);
    lambda.push_back(random.uniform(0.04, 0.06));
  }
  Value building = Value::object();
  building.set("a", Value::of(a));
  building.set("b", Value::of(b));
  building.set("x_max", Value::of(random.uniform(4.7, 5.8)));
  building.set("y_min", Value::of(y_min));
  building.set("y_max", Value::of(y_max));
  building.set("lambda", Value::of(lambda));
  return building;
}

Value draw_clique(Sequence& random, std::size_t players, std::size_t size) {
  std::vector<double> members;
  while (members.size() < size) {
    const auto member = static_cast<double>(random.below(players));
    if (std::count(members.begin(), members.end(), member) == 0) members.push_back(member);
  }
  std::sort(members.begin(), members.end());
  return Value::of(members);
}

std::unique_ptr<Game> make_random_thermal(const Input& input) {
  const std::size_t slots = input["slots"].whole(1, kMaxSlots);
  const std::size_t players =
      input["buildings"].whole(1, std::min(kMaxBuildings, kMaxBandEntries / (4 * slots * slots)));
  const std::size_t cliques =
      input.has("cliques") ? input["cliques"].whole(0, kMaxBuildings) : (3 * players + 9) / 10;
  Sequence random(input.has("seed") ? input["seed"].whole(0, (1ULL << 53) - 1) : 0, Purpose::kInstance);
  // Shapley weights vanish as players are added, so the price rises to keep a clique of three as coupled.
  const double peak_price =
      4000 * shapley_weight(20, 3) / shapley_weight(players, std::min<std::size_t>(3, players));

  std::vector<double> prices =
      input.has("energy_price") ? input["energy_price"].numbers(slots) : daily_price(slots);
  for (double& price : prices) price *= input.number_or("price_level", 1, kPositive);

  Value game = Value::object();
  game.set("energy_price", Value::of(prices));
  game.set("peak_price", Value::of(input.number_or("peak_price", peak_price, kNonNegative)));
  game.set("smoothing", Value::of(input.number_or("smoothing", 2, kPositive)));
  Value& buildings = game.set("buildings", Value::list());
  for (std::size_t i = 0; i < players; ++i) buildings.items.push_back(draw_building(random, slots));
  Value& groups = game.set("cliques", Value::list());
  for (std::size_t c = 0; c < cliques; ++c)
    groups.items.push_back(draw_clique(random, players, std::min(players, 3 + c % 6)));
  return thermal_type().make(input.with_value(game));
}

}  // namespace

GameType thermal_random_type() {
  return {"thermal-random",
          "a thermal game of any size, drawn from a seed",
          {{"buildings", "how many"},
           {"slots", "how many"},
           {"seed", "selects the instance", "0"},
           {"cliques", "how many, of sizes 3 to 8 in turn", "0.3 per building"},
           {"energy_price", "a series with a price per slot", "a day with one peak"},
           {"price_level", "a factor on the energy prices", "1"},
           {"peak_price", "p_d", "4000 at 20 buildings, rising with the size"},
           {"smoothing", "C of the smoothed peak", "2"}},
          make_random_thermal};
}

}  // namespace nashlag
