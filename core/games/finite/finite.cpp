// Finite games in mixed strategies. A player's cost is the expected entry of its table.
#include <fmt/format.h>

#include <map>
#include <set>

#include "core/game/smooth_objective.h"
#include "core/games/adjustable_game.h"
#include "core/games/finite/finite_equilibria.h"
#include "core/games/game_types.h"
#include "core/sets/strategy_simplex.h"

namespace nashlag {
namespace {

std::vector<SetPtr> mixed_strategies(const CostTables& tables) {
  std::vector<SetPtr> sets;
  for (const Slice& i : tables.players()) sets.push_back(make_strategy_simplex(i.size(), 1));
  return sets;
}

std::vector<Input> one_for_each(const Input& list, std::size_t count, const std::string& what) {
  std::vector<Input> items = list.items();
  if (items.size() != count) list.reject(fmt::format("must have {} entries, one for each {}", count, what));
  return items;
}

/// The second "A" becomes "A (2)".
void number_repeats(std::span<std::string> names) {
  std::set<std::string> taken(names.begin(), names.end());
  std::map<std::string, int> uses;
  for (std::string& name : names) {
    const std::string given = name;
    int& number = ++uses[given];
    while (number > 1 && !taken.insert(name = fmt::format("{} ({})", given, number)).second) ++number;
  }
}

/// What has no name goes by its number.
GameNames read_names(const Input& input, std::span<const Slice> players) {
  GameNames names;
  if (!input.has("players") && !input.has("strategies")) return names;
  for (const Slice& i : players) {
    names.players.push_back(fmt::format("player {}", i.index));
    for (std::size_t j = 0; j < i.size(); ++j) names.strategies.push_back(std::to_string(j));
  }
  const auto rename = [](const std::vector<Input>& given, std::string* first) {
    const std::span own(first, given.size());
    for (std::size_t n = 0; n < own.size(); ++n) {
      if (!given[n].text().empty()) own[n] = given[n].text();
    }
    number_repeats(own);
  };
  if (input.has("players"))
    rename(one_for_each(input["players"], players.size(), "player"), names.players.data());
  if (!input.has("strategies")) return names;
  const std::vector<Input> lists = one_for_each(input["strategies"], players.size(), "player");
  for (const Slice& i : players) {
    rename(one_for_each(lists[i.index], i.size(), fmt::format("strategy of player {}", i.index)),
           &names.strategies[i.first]);
  }
  return names;
}

/// A player's cost is linear in its own strategy.
class LinearDeviations final : public Deviations {
 public:
  LinearDeviations(const CostTables& tables, const Profiles& profiles)
      : slopes_(zero_lanes(profiles.joints[0].size())) {
    LaneVector there = slopes_;
    for (std::size_t s = 0; s < profiles.joints.size(); ++s) {
      tables.strategy_costs(profiles.joints[s], there);
      for (std::size_t j = 0; j < there.size(); ++j) slopes_[j] += profiles.weights[s] * there[j];
    }
  }

  std::unique_ptr<Objective> own_cost(const Slice& i) override {
    const ConstLaneSpan own = ConstLaneSpan(slopes_).subspan(i.first, i.size());
    return smooth_objective(true, [own](ConstLaneSpan y, LaneSpan gradient) {
      std::ranges::copy(own, gradient.begin());
      return dot(own, y);
    });
  }

 private:
  LaneVector slopes_;
};

class FiniteGame final : public AdjustableGame {
 public:
  FiniteGame(CostTables tables, const Input& input)
      : AdjustableGame(mixed_strategies(tables)),
        tables_(std::move(tables)),
        names_(read_names(input, tables_.players())),
        is_sampled_(input.has("sampled") && input["sampled"].flag()) {}

  std::vector<std::span<double>> coefficients() override { return {tables_.entries()}; }
  std::unique_ptr<AdjustableGame> copy() const override { return std::make_unique<FiniteGame>(*this); }

  Proven proven() const override { return {.convex_costs = true}; }
  GameNames names() const override { return names_; }
  bool is_sampled() const override { return is_sampled_; }

  std::unique_ptr<Deviations> deviations(const Profiles& profiles) const override {
    return std::make_unique<LinearDeviations>(tables_, profiles);
  }
  std::optional<OwnSolution> own_solution(const FixedPlayers& fixed,
                                          const std::function<void()>& stop_check) const override {
    return fixed.players.empty() ? std::optional(solve_tables(tables_, stop_check)) : std::nullopt;
  }
  std::optional<SocialOptimum> own_social_optimum(const std::function<void()>& /*stop_check*/) const override {
    return best_profile(tables_);
  }

  void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) const override {
    if (tables_.pure_costs(x, lanes, by_player)) return;
    thread_local LaneVector scratch;
    scratch.resize(x.size());
    tables_.strategy_costs(x, scratch);
    vectorized([=, this, slopes = ConstLaneSpan(scratch)] {
      for (const Slice& i : space().players())
        by_player[i.index] = dot(x.subspan(i.first, i.size()), slopes.subspan(i.first, i.size()));
    });
  }

  bool gradients(ConstLaneSpan x, std::size_t /*lanes*/, LaneSpan out) const override {
    tables_.strategy_costs(x, out);
    return true;
  }

 private:
  CostTables tables_;
  GameNames names_;
  bool is_sampled_;
};

std::unique_ptr<Game> make_finite(const Input& input) {
  if (input.has("nfg")) input["nfg"].reject(R"(cannot be read here; give the tables as "payoffs")");
  if (input.has("payoffs") == input.has("costs"))
    input.reject(R"(needs exactly one of "payoffs", "costs" and "nfg")");
  const bool are_payoffs = input.has("payoffs");
  return std::make_unique<FiniteGame>(CostTables(input[are_payoffs ? "payoffs" : "costs"], are_payoffs), input);
}

}  // namespace

GameType finite_type() {
  return {"finite",
          "a table of payoffs for each player, played in mixed strategies",
          {{"payoffs",
            R"(a table per player, indexed by player 0's strategy first; a fraction is a text, "1/3")", "none"},
           {"costs", "the same with the opposite sign, in place of payoffs", "none"},
           {"nfg", "the path of a Gambit .nfg file, in place of payoffs", "none"},
           {"sampled", "true if each player draws a pure strategy, and sees only what that paid", "false"},
           {"players", "a name for each player", "those of the file"},
           {"strategies", "for each player, a name for each strategy", "those of the file"}},
          make_finite};
}

}  // namespace nashlag
