// Cournot games whose unit costs are drawn from a seed.
#include "core/games/game_types.h"
#include "core/input/value.h"
#include "core/random/streams.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxFirms = 100'000;

std::unique_ptr<Game> make_random_cournot(const Input& input) {
  Sequence random(input.has("seed") ? input["seed"].whole(0, (1ULL << 53) - 1) : 0, Purpose::kInstance);
  std::vector<double> costs(input["firms"].whole(1, kMaxFirms));
  for (double& cost : costs) cost = random.uniform();
  Value game = input.value();
  game.set("costs", Value::of(costs));
  return cournot_type().make(input.with_value(game));
}

}  // namespace

GameType cournot_random_type() {
  GameType type{"cournot-random",
                "a cournot game whose unit costs are drawn from [0, 1]",
                {{"firms", "how many"}, {"seed", "selects the instance", "0"}},
                make_random_cournot};
  for (const Key& key : cournot_type().keys) {
    if (key.name != "costs") type.keys.push_back(key);
  }
  return type;
}

}  // namespace nashlag
