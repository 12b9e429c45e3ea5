#include <fmt/format.h>

#include "experiments/report/learned.h"
#include "experiments/report/selection.h"
#include "experiments/report/study_figures.h"
#include "experiments/summary/actions.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxTrackPanels = 12;

std::string name_of_coordinate(const Ending& ending, std::size_t coordinate) {
  const Slice& player =
      *std::ranges::find_if(ending.players(), [&](const Slice& i) { return coordinate < i.last; });
  return fmt::format("player {}{}", player.index,
                     player.size() > 1 ? fmt::format(", coordinate {}", coordinate - player.first) : "");
}

}  // namespace

std::optional<Figure> tracking_figure(const Stage& stage) {
  const Results& results = stage.results;
  BandsPlot plot{"tracking", "", {"iteration", false}, {"action", false}};
  for (const CellPanel& panel : select_cells(results.plan, stage.summary.cells).panels) {
    for (const auto& [title, cell] : panel.cells) {
      const std::size_t run = cell * results.plan.seeds.size();
      if (!has_actions(results, run) || results.runs[run]->learned->track.empty()) continue;
      const std::vector<double>& track = results.runs[run]->learned->track;
      const std::string coordinate =
          name_of_coordinate(Ending(results, run), static_cast<std::size_t>(track[0]));
      Curve played{"played", {}};
      Curve equilibrium{"equilibrium", {}};
      for (std::size_t at = 1; at + 2 < track.size(); at += 3) {
        played.points.push_back({track[at], {track[at + 1]}});
        equilibrium.points.push_back({track[at], {track[at + 2]}});
      }
      plot.panels.push_back(
          {fmt::format("{}{}{}: {}", title, panel.title.empty() ? "" : ", ", panel.title, coordinate),
           {std::move(played), std::move(equilibrium)}});
    }
  }
  if (plot.panels.empty()) return std::nullopt;
  plot.caption = fmt::format(
      "The played action beside the moving equilibrium, for the first seed. Each panel shows a coordinate in "
      "which "
      "the equilibrium moves much. A drift that repeats itself is shown for its last three cycles at most.{}",
      thin_evenly(plot.panels, kMaxTrackPanels) ? " This is a part of the study." : "");
  return figure_of(plot);
}

}  // namespace nashlag
