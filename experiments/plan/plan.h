// What a study consists of, in words and keys alone. Tables and reports need nothing else, so stored results
// open without their games, their code or their version of the numerics.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "core/input/value.h"
#include "experiments/common/digest.h"

namespace nashlag {

inline constexpr int kFormatVersion = 1;

/// A study is the product of these. An observation is a noise and a cost offset.
enum Factor : std::size_t { kGame, kMethod, kDelay, kObservation, kFactorCount };

struct Field {
  std::string name;
  std::string text;
};

/// One choice for a factor: an entry of the study file, at one point of its grid.
struct Level {
  std::size_t entry;
  std::string label;
  std::vector<Field> fields;  ///< The same names for all levels of an entry.
};

enum class Coverage { kCovered, kNotCovered, kNoTheorem, kInvalid };

inline std::string_view name_of(Coverage coverage) {
  return std::array{"covered", "not covered", "no theorem", "invalid"}[static_cast<std::size_t>(coverage)];
}

struct Cell {
  Digest key;  ///< Of all that its results depend on, but for the seed.
  std::array<std::size_t, kFactorCount> levels;
  Coverage coverage;
  std::string note;  ///< The conditions that fail, or why the cell is invalid.

  bool valid() const { return coverage != Coverage::kInvalid; }
};

/// What a report says of a game, beyond its label.
struct GameNotes {
  double inner_radius;  ///< The smallest.
  std::vector<std::string> warnings;
};

struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;

  bool operator==(const Shard&) const = default;
};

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

  std::size_t run_count() const { return cells.size() * seeds.size(); }
  const Cell& cell_of(std::size_t run) const { return cells[run / seeds.size()]; }
  std::uint64_t seed_of(std::size_t run) const { return seeds[run % seeds.size()]; }
  const Level& level(const Cell& cell, Factor factor) const { return factors[factor][cell.levels[factor]]; }
  /// The text of a field of any factor; empty if the cell has none of that name.
  std::string field(const Cell& cell, const std::string& field_name) const;
  /// The same for a field that holds a number; 0 if there is none.
  double number(const Cell& cell, const std::string& field_name) const;

  /// Runs are dealt in hands of up to a batch, so that lanes stay full and shards get like work.
  std::size_t shard_of(std::size_t run) const;
  bool owns(std::size_t run) const { return shard.count == 1 || shard_of(run) == shard.index; }
  /// Equal for plans of the same runs.
  Digest fingerprint() const;
};

/// Which fields vary within each entry of the study file, and the names that follow from that.
class VaryingFields {
 public:
  explicit VaryingFields(const Plan& plan);

  const std::vector<std::size_t>& of(Factor factor, const Level& level) const {
    return varying_[factor][level.entry];
  }
  /// The label, with the values that set this level apart. `without` are field names to leave out.
  std::string title(Factor factor, const Level& level, const std::vector<std::string>& without = {}) const;
  /// Those values alone, as in "step.scale=5 radius.scale=1".
  std::string values(Factor factor, const Level& level, const std::vector<std::string>& without = {}) const;
  /// For messages, as in "cell 3 (thermal20, rpg step.scale=5, uniform 1000)".
  std::string describe(std::size_t cell) const;

 private:
  const Plan& plan_;
  std::array<std::vector<std::vector<std::size_t>>, kFactorCount> varying_;
};

}  // namespace nashlag
