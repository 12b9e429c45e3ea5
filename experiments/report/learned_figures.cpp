#include <fmt/format.h>

#include <cmath>
#include <map>

#include "experiments/report/flow_figures.h"
#include "experiments/report/learned.h"
#include "experiments/report/majority.h"
#include "experiments/report/selection.h"
#include "experiments/report/study_figures.h"

namespace nashlag {
namespace {

constexpr std::size_t kMaxGames = 6;
constexpr std::size_t kMaxCoordinates = 120;
/// More need the whole width of a figure, and so leave room for fewer panels.
constexpr std::size_t kNarrowCoordinates = 16;
constexpr std::size_t kNarrowNames = 12;
constexpr std::size_t kMaxWidePanels = 4;

/// Side by side around the player's number, and within each coordinate's place, the curves.
double place_of(const Slice& player, std::size_t j, double shift) {
  const auto count = static_cast<double>(player.size());
  return static_cast<double>(player.index) +
         0.8 * ((static_cast<double>(j - player.first) + 0.5 + shift) / count - 0.5);
}

/// Format 1 stored none.
const GameNotes& notes_of(const Plan& plan, const Cell& cell) {
  static const GameNotes none{};
  return plan.games.empty() ? none : plan.games[cell.levels[kGame]];
}

/// The figures of one game.
class GameFigures {
 public:
  GameFigures(const Results& results, const GameNotes& game, const std::string& suffix)
      : results_(results), game_(game), losses_(player_losses(results.plan)) {
    actions_ = {"actions" + suffix, "", {"player, with its coordinates in order", false},
                {"action", false},  {}, BandsPlot::Look::kMarks};
    errors_ = {"players" + suffix, "", {"player", false}, {"player's distance"}, {}, BandsPlot::Look::kMarks};
    paths_ = {"path" + suffix,        "", {"first coordinate", false}, {"second coordinate", false}, {},
              BandsPlot::Look::kPaths};
    for (const PlayerLoss& loss : losses_) {
      loss_plots_.push_back({fmt::format("player-{}s{}", loss.word, suffix),
                             "",
                             {"player", false},
                             {fmt::format("player's {}", loss.word), !loss.is_signed},
                             {},
                             BandsPlot::Look::kMarks});
    }
  }

  void add_panel(const CellPanel& panel) {
    paths_.panels.push_back({panel.title, {}});
    for (BandsPlot* plot : by_player()) plot->panels.push_back({panel.title, {}});
    Curve rings{kRings, {}};
    std::vector<Ending> ringed;
    for (std::size_t c = 0; c < panel.cells.size(); ++c) {
      const auto& [title, cell] = panel.cells[c];
      const Majority majority(results_, cells_.emplace_back(cell));
      for (BandsPlot* plot : by_player())
        plot->panels.back().curves.push_back({title, {}, missing_runs(results_, cell)});
      add_path(title, cell);
      if (majority.empty()) continue;
      divided_ = divided_ || !majority.share().empty();
      const bool is_new = std::ranges::none_of(
          ringed, [&](const Ending& other) { return other.has_equilibrium_of(majority.first()); });
      if (is_new) ringed.push_back(majority.first());
      add_marks(majority, shift_of_mark(c, panel.cells.size()), is_new ? &rings : nullptr);
    }
    if (!rings.points.empty()) actions_.panels.back().curves.push_back(std::move(rings));
    add_equilibria_to_path(panel);
  }

  void finish(const std::string& game, const ShownCells& shown, bool partial, std::vector<Figure>& figures) {
    if (widest_ == 0) return;
    if (!has_vectors_) actions_.x.label = "player";
    add_names();
    const bool wide = widest_ > (names_strategies() ? kNarrowNames : kNarrowCoordinates);
    bool cut = partial || widest_ > kMaxCoordinates;
    for (BandsPlot* plot : by_player()) {
      if (wide) plot->columns = 1;
      cut = (wide && thin_evenly(plot->panels, kMaxWidePanels)) || cut;
    }
    const char* const cut_remark = cut ? " This is a part of the study; the CSV files hold the rest." : "";
    const std::string remark = fmt::format(
        ": median and 10-90% band over the seeds.{}{}",
        divided_ ? " Where runs ended at different equilibria, only those at the most frequent one count." : "",
        cut_remark);
    actions_.caption =
        fmt::format("The last unperturbed actions in {}, beside the equilibrium{}", game, remark);
    errors_.caption = fmt::format(
        "Each player's relative distance from its own part of the equilibrium of {}{}", game, remark);
    paths_.caption = fmt::format(
        "The path of the unperturbed actions in {}, for the first seed, at {} iterations in each decade. It "
        "ends at the dot.",
        game, kPathPointsPerDecade);
    for (std::size_t l = 0; l < losses_.size(); ++l) {
      loss_plots_[l].caption = fmt::format(
          "{} in {}: median and 10-90% band over the seeds.{}",
          losses_[l].is_signed
              ? "What each player has paid in an iteration, beyond what its best fixed action would have cost,"
              : "What each player would save by its best response to the last unperturbed actions",
          game, cut_remark);
    }
    std::vector<BandsPlot*> plots = by_player();
    plots.push_back(&paths_);
    for (BandsPlot* plot : plots) {
      if ((plot == &errors_ && !has_errors_) || (plot == &paths_ && !has_paths_)) continue;
      if (plot == &actions_ && game_.is_network()) continue;
      plot->reference = kRings;
      if (!shown.grid_points.empty()) plot->grid_points = grid_points_of(results_.plan, cells_);
      figures.push_back(figure_of(*plot));
    }
  }

 private:
  std::vector<BandsPlot*> by_player() {
    std::vector<BandsPlot*> plots = {&actions_, &errors_};
    for (BandsPlot& plot : loss_plots_) plots.push_back(&plot);
    return plots;
  }

  bool names_strategies() const {
    return !game_.names.empty() && game_.names.strategies.size() <= kMostNamesOnAxis;
  }

  double place_of_action(const Slice& player, std::size_t j, double shift) const {
    return names_strategies() ? static_cast<double>(j) + shift : place_of(player, j, shift);
  }

  void add_names() {
    const GameNames& names = game_.names;
    if (names.empty() || names.players.size() > kMostNamesOnAxis) return;
    for (BandsPlot* plot : by_player()) plot->x_names = names.players;
    if (game_.is_network()) return;
    actions_.y.label = "probability";
    if (!names_strategies()) return;
    actions_.x.label = "player and strategy";
    actions_.x_names.clear();
    for (std::size_t i = 0; i < names.players.size(); ++i) {
      for (std::size_t own = 0; own < game_.dimensions[i]; ++own)
        actions_.x_names.push_back(names.players[i] + ": " + names.strategies[actions_.x_names.size()]);
    }
  }

  std::string name_of_path_axis(std::size_t player) const {
    if (!game_.names.empty())
      return game_.names.players[player] + ": " + game_.names.strategies[player * game_.dimensions[0]];
    return fmt::format("{} of player {}", game_.dimensions[player] == 1 ? "action" : "first coordinate",
                       player);
  }

  void add_marks(const Majority& majority, double shift, Curve* rings) {
    const Ending& first = majority.first();
    const bool has_equilibrium = !std::isnan(first.equilibrium(0)) && !game_.is_network();
    has_errors_ = has_errors_ || has_equilibrium;
    widest_ = std::max(widest_, first.learned().action.size());
    for (const Slice& i : first.players()) {
      has_vectors_ = has_vectors_ || i.size() > 1;
      for (std::size_t j = i.first; j < std::min(i.last, kMaxCoordinates); ++j) {
        actions_.panels.back().curves.back().points.push_back(
            {place_of_action(i, j, shift),
             majority.band([j](const Ending& ending) { return ending.learned().action[j]; })});
        if (rings != nullptr && has_equilibrium)
          rings->points.push_back({place_of_action(i, j, 0), {first.equilibrium(j)}});
      }
      if (i.index >= kMaxCoordinates) continue;
      const double place = place_of({i.index, 0, 1}, 0, shift);
      for (std::size_t l = 0; l < losses_.size(); ++l)
        loss_plots_[l].panels.back().curves.back().points.push_back({place, majority.band(losses_[l], i)});
      if (!has_equilibrium) continue;
      errors_.panels.back().curves.back().points.push_back(
          {place, majority.band([&](const Ending& ending) { return ending.distance(i); })});
    }
  }

  void add_path(const std::string& title, std::size_t cell) {
    Curve& curve = paths_.panels.back().curves.emplace_back(Curve{title, {}});
    const std::size_t run = cell * results_.plan.seeds.size();
    if (!has_actions(results_, run)) {
      curve.missing_runs = 1;
      return;
    }
    const std::vector<double> path = results_.runs[run]->learned->path;
    for (std::size_t at = 0; at < path.size(); at += 2) curve.points.push_back({path[at], {path[at + 1]}});
    has_paths_ = has_paths_ || !path.empty();
  }

  void add_equilibria_to_path(const CellPanel& panel) {
    Curve rings{kRings, {}};
    for (std::size_t c = 0; c < panel.cells.size(); ++c) {
      if (paths_.panels.back().curves[c].points.empty()) continue;
      const GameNotes& game = results_.plan.games[results_.plan.cells[panel.cells[c].cell].levels[kGame]];
      const bool two_players = game.dimensions.size() == 2;
      const Learned learned = *results_.runs[panel.cells[c].cell * results_.plan.seeds.size()]->learned;
      for (const std::vector<double>& point :
           learned.reference.empty() ? game.equilibria : std::vector(1, learned.reference))
        rings.points.push_back({point[0], {point[two_players ? game.dimensions[0] : 1]}});
      if (game_.dimensions.size() != 2) continue;
      paths_.x.label = name_of_path_axis(0);
      paths_.y.label = name_of_path_axis(1);
    }
    if (!rings.points.empty()) paths_.panels.back().curves.push_back(std::move(rings));
  }

  const Results& results_;
  const GameNotes& game_;  ///< That of the first panel, for its names.
  std::vector<PlayerLoss> losses_;
  BandsPlot actions_, errors_, paths_;
  std::vector<BandsPlot> loss_plots_;  ///< One for each of the losses.
  CellList cells_;
  std::size_t widest_ = 0;
  bool has_vectors_ = false;
  bool has_errors_ = false;
  bool has_paths_ = false;
  bool divided_ = false;
};

}  // namespace

std::vector<Figure> learned_figures(const Stage& stage) {
  const Plan& plan = stage.results.plan;
  const ShownCells shown = select_cells(plan, stage.summary.cells);
  // Games differ in their units, so each has figures of its own.
  std::map<std::size_t, std::vector<const CellPanel*>> by_game;
  const auto game_of = [&](const CellPanel& panel) -> const Level& {
    return plan.level(plan.cells[panel.cells[0].cell], kGame);
  };
  for (const CellPanel& panel : shown.panels) by_game[game_of(panel).entry].push_back(&panel);
  std::vector<Figure> figures;
  std::size_t cells = 0;
  for (const CellPanel& panel : shown.panels) cells += panel.cells.size();
  const bool partial = cells < plan.cells.size() || by_game.size() > kMaxGames;
  std::size_t games = 0;
  for (const auto& [entry, panels] : by_game) {
    if (++games > kMaxGames) break;
    const std::string suffix = games == 1 ? "" : fmt::format("-{}", games);
    const GameNotes& notes = notes_of(plan, plan.cells[panels[0]->cells[0].cell]);
    if (notes.is_network()) add_flow_figures(stage.results, panels, game_of(*panels[0]).label, suffix, figures);
    GameFigures game(stage.results, notes, suffix);
    for (const CellPanel* panel : panels) game.add_panel(*panel);
    game.finish(game_of(*panels[0]).label, shown, partial, figures);
  }
  return figures;
}

}  // namespace nashlag
