// "of", "over", "under" and "twin": cells by their columns. docs/claims.md has the rules.
#pragma once

#include <memory>

#include "experiments/plan/columns.h"
#include "experiments/plan/tuning.h"

namespace nashlag {

struct Case {
  std::size_t cell;
  /// Null for a cell that stands alone. If there are several, the best counts.
  std::shared_ptr<const CellList> partners = {};
  std::size_t choices = 1;  ///< The cells, or pairs of them, of which this was the best on the same seeds.
  /// Once the best partner is known: the others that are measured as the cell is.
  std::shared_ptr<const CellList> rivals = {};
};

class Selector {
 public:
  Selector(const Input& input, const Columns& columns);

  /// Whether only the best cell counts, of each method or of all that match.
  bool wants_best() const { return is_best_overall() || (input_.has("best") && input_["best"].flag()); }
  bool is_best_overall() const;
  /// Those that match and can run. Throws if there is none.
  CellList cells() const;
  /// Pairs each of these with every match that differs from it only in this selector's columns. A pair is left
  /// out if the match cannot run. With `required`, a cell that has no such match at all is an error.
  std::vector<Case> pairs_for(const CellList& cells, bool required) const;

 private:
  struct Condition {
    std::string column;
    std::set<std::string> texts;
  };

  /// What must be equal for two cells to be a pair: the level or entry of some factors, and some fields.
  struct Likeness {
    std::vector<Factor> levels;
    std::vector<Factor> entries;
    std::vector<std::string> fields;
  };

  bool matches(const Cell& cell, bool factors_only) const;
  std::vector<CellList> alternatives() const;
  Likeness likeness_for(const CellList& candidates) const;
  std::string key_of(std::size_t cell, const Likeness& likeness) const;
  std::size_t nearest_to(std::size_t cell, const CellList& candidates) const;

  Input input_;
  const Columns& columns_;
  std::vector<Condition> conditions_;
};

/// The cells that the "of" of an object selects: without one, all that can run.
CellList cells_of(const Input& object, const Columns& columns);

}  // namespace nashlag
