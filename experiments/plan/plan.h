// What a study consists of, in words and keys alone. Tables and reports need nothing else, so stored results
// open without their games, their code or their version of the numerics.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/game/labels.h"
#include "core/input/value.h"
#include "core/measures/measures.h"
#include "experiments/common/digest.h"
#include "experiments/search/search.h"

namespace nashlag {

inline constexpr int kFormatVersion = 3;

/// `Plan::command` of a study that only Python can repeat.
inline constexpr const char* kPythonCommand = "nashlag.run(study)  # in Python";

/// A cell has a level of each of these. An observation is a noise and a cost offset.
enum Factor : std::size_t { kGame, kMethod, kDelay, kObservation, kFactorCount };

struct Field {
  std::string name;
  std::string text;
};

/// One choice for a factor: an entry of the study file, at one point of its grid.
struct Level {
  std::size_t entry;
  std::string label;
  std::vector<Field> fields;
  /// An entry has a grid for each choice of games that "by_game" makes, or with a budget, for each search. The
  /// levels of one grid are neighbours, and have the same field names.
  std::size_t variant = 0;

  bool shares_grid(const Level& other) const { return entry == other.entry && variant == other.variant; }
};

enum class Coverage { kCovered, kNotCovered, kNoTheorem, kInvalid };

inline std::string_view name_of(Coverage coverage) {
  return std::array{"covered", "not covered", "no theorem", "invalid"}[static_cast<std::size_t>(coverage)];
}

/// In the note of a mix of methods, each caveat starts with this, and they follow the conditions that fail.
inline constexpr std::string_view kStartOfMixCaveat = "includes ";

struct Cell {
  Digest key;  ///< Of all that its results depend on, but for the seed.
  std::array<std::size_t, kFactorCount> levels;
  Coverage coverage;
  std::string note;        ///< The conditions that fail, why the cell is invalid, or its method's caveat.
  std::size_t number = 0;  ///< As the tables show it: its position among all cells of the study.

  bool valid() const { return coverage != Coverage::kInvalid; }
  /// The part of the note that holds the caveats of its methods.
  std::string_view caveats() const;
};

/// Which of the things that a game's runs are measured against are known for sure, and not only searched for.
struct Certainty {
  bool equilibria;  ///< That each is one, and that none is missing.
  bool best_responses;
};

/// What a report says of a game, beyond its label.
struct GameNotes {
  double inner_radius;  ///< The smallest.
  std::vector<std::string> warnings;
  std::vector<std::vector<double>> equilibria = {};
  // Empty in format 1.
  std::vector<std::size_t> dimensions = {};                 ///< By player.
  std::vector<std::vector<double>> equilibrium_costs = {};  ///< By equilibrium, then player.
  GameNames names = {};
  Roads roads = {};                         ///< Without links, unless the game is a road network.
  std::optional<Certainty> certainty = {};  ///< None in a plan that was stored without it.

  bool is_network() const { return roads.links() > 0; }
};

/// How many seeds of each cell keep their actions: as many as all three of these allow, in each stage.
struct ActionQuota {
  std::size_t seeds;
  std::size_t runs;
  std::size_t rows;  ///< Of actions.csv.
};

struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;

  bool operator==(const Shard&) const = default;
};

/// The number that a text starts with, or 0.
double number_in(const std::string& text);

/// Runs are numbered cell by cell, then by seed.
struct Plan {
  std::string name;
  Value study;  ///< Resolved: a study file that needs no other.
  std::string command;
  int numerics_version = 0;
  Shard shard;
  std::vector<std::uint64_t> seeds;  ///< Rising.
  std::vector<std::uint32_t> recorded;
  std::vector<double> targets;
  std::array<std::vector<Level>, kFactorCount> factors;
  std::vector<Cell> cells;
  std::vector<GameNotes> games = {};  ///< By level. Empty in a plan that was stored without them.
  /// With "own_seeds", the points of "vary": each has the seeds of the one before, moved up by their span.
  std::size_t seed_groups = 1;
  bool fresh = false;  ///< Whether it is the second stage of a tuned study, which is derived and never stored.
  /// None for runs that format 1 stored, which have neither actions nor an average distance.
  std::optional<ActionQuota> action_quota = {};
  std::size_t action_seeds = 0;  ///< What the quota comes to, once `apply_action_quota` has seen the cells.

  /// The built-in ones, and then those that the study adds. Here they are only described, and may lack their
  /// `value`.
  std::vector<MeasureType> measures = builtin_measures();
  /// Those that the first stage of a tuned study skips. The second has them after the others.
  std::vector<MeasureType> skipped_measures = {};

  /// With a budget, the points of each method in each setting come from a search, and the plan grows in rounds.
  std::size_t budget = 0;
  std::vector<Search> searches = {};  ///< By entry, then variant.
  bool searching = false;             ///< Whether more rounds may follow.
  /// The BibTeX that the study's own methods declare, by their types.
  std::map<std::string, std::string> citations = {};

  /// Null without a budget.
  const Search* search_of(const Level& method) const;
  /// The cells that it will have at most, once all rounds are done.
  std::size_t most_cells() const;

  void apply_action_quota();
  bool keeps_actions(std::size_t run) const { return run % seeds.size() < action_seeds; }
  /// The figure of tracking shows the first seed alone, and each of its points needs an equilibrium.
  bool keeps_track(std::size_t run) const { return keeps_actions(run) && run % seeds.size() == 0; }
  std::optional<Certainty> certainty_of(std::size_t game) const {
    return game < games.size() ? games[game].certainty : std::nullopt;
  }
  // Of any of its games.
  bool has_names() const {
    return std::ranges::any_of(games, [](const GameNotes& game) { return !game.names.empty(); });
  }
  bool has_network() const { return std::ranges::any_of(games, &GameNotes::is_network); }
  /// As far as the study's keys tell.
  bool drifts(const Cell& cell) const;
  /// In each cell.
  std::size_t seeds_with_curve(const MeasureType& measure) const {
    return measure.extent == MeasureType::kCurve ? seeds.size() : measure.has_curve() ? action_seeds : 0;
  }

  std::size_t run_count() const { return cells.size() * seeds.size(); }
  const Cell& cell_of(std::size_t run) const { return cells[run / seeds.size()]; }
  std::uint64_t seed_span() const { return seeds.back() - seeds.front() + 1; }
  std::uint64_t seed_shift(const Cell& cell) const { return cell.levels[kGame] % seed_groups * seed_span(); }
  std::uint64_t seed_of(std::size_t run) const { return seeds[run % seeds.size()] + seed_shift(cell_of(run)); }
  const Level& level(const Cell& cell, Factor factor) const { return factors[factor][cell.levels[factor]]; }
  /// The text of a field of any factor; empty if the cell has none of that name.
  std::string field(const Cell& cell, const std::string& field_name) const;
  /// The same for a field that holds a number; 0 if there is none.
  double number(const Cell& cell, const std::string& field_name) const {
    return number_in(field(cell, field_name));
  }
  /// Of all fields, in the order of their columns in cells.csv.
  std::vector<std::string> field_names() const;

  /// Runs are dealt in hands of up to a batch, so that lanes stay full and shards get like work.
  std::size_t shard_of(std::size_t run) const;
  bool owns(std::size_t run) const { return shard.count == 1 || shard_of(run) == shard.index; }
  /// Equal for plans of the same runs.
  Digest fingerprint() const;
};

}  // namespace nashlag
