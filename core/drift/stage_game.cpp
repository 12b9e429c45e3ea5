#include "core/drift/stage_game.h"

#include "core/limits/priced_game.h"

namespace nashlag {

const Game& StageGame::game() const {
  if (!game_)
    game_ = path_.drift() != nullptr ? path_.drift()->stage(values_) : borrowed(path_.first_problem().game);
  return *game_;
}

const Coupling* StageGame::coupling() const {
  const Coupling* const first = path_.first_problem().coupling;
  if (first == nullptr || path_.drift() == nullptr) return first;
  if (!coupling_) coupling_.emplace(*first).limits.move_to(in_every_lane(values_));
  return &*coupling_;
}

const Solution& StageGame::solution() const {
  if (!solution_) solution_ = path_.solution_at(*this);
  return *solution_;
}

const Game& StageGame::priced() const {
  if (coupling() == nullptr) return game();
  if (!priced_)
    priced_ = std::make_shared<const PricedGame>(borrowed(game()), coupling()->limits,
                                                 std::vector<double>(limits(), 1));
  return *priced_;
}

const Game& StageGame::charged(const std::vector<double>& prices) const {
  if (prices.empty()) return game();
  if (prices != charged_prices_) {
    charged_ = charged_game(borrowed(game()), coupling()->limits, in_every_lane(prices));
    charged_prices_ = prices;
  }
  return *charged_;
}

}  // namespace nashlag
