// The sum over the players of what each would save by its best response.
#include "core/measures/measures.h"
#include "core/solver/best_response.h"

namespace nashlag {
namespace {

/// A shorter run is a trial, whose time the search would add much to.
constexpr std::uint32_t kLeastIterationsForShare = 500;

MeasureType gap_at(const char* name, const char* label, ConstLaneSpan Play::*action) {
  const auto gap = [action](const Play& play) { return sum_of(gains_at(play, play.*action)); };
  return {
      .name = name, .label = label, .value = gap, .loss = MeasureType::kGap, .basis = MeasureType::kLearners};
}

}  // namespace

LaneVector gains_at(const Play& play, ConstLaneSpan action) {
  return play.charged_near(action, [&](const Game& game) {
    return best_response_gains(game, play.stage.solution().stakes, action, play.runs, Care::kMeasure,
                               play.left_out);
  });
}

MeasureType nash_gap_measure() { return gap_at("nash_gap", "Nash gap", &Play::played); }

MeasureType base_nash_gap_measure() { return gap_at("base_nash_gap", "unperturbed Nash gap", &Play::base); }

MeasureType average_nash_gap_measure() {
  return gap_at("average_nash_gap", "Nash gap of the averaged point", &Play::average);
}

MeasureType final_gap_share_measure() {
  const auto share = [](const Play& play) -> std::optional<Lanes> {
    if (play.k < kLeastIterationsForShare && play.stage.solution().has_one()) return std::nullopt;
    return play.charged_near(play.base, [&](const Game& game) -> LaneVector {
      return {gain_share(game, play.stage.solution().stakes, play.base, play.runs, play.left_out)};
    })[0];
  };
  return {.name = std::string(kFinalGapShare),
          .label = "largest gain of a best response, as a share of the player's stake",
          .value = share,
          .extent = MeasureType::kLast,
          .basis = MeasureType::kLearners};
}

}  // namespace nashlag
