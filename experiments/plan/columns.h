// The columns of cells.csv that are known before any run, by name.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "experiments/plan/names.h"
#include "nashlag/input.h"

namespace nashlag {

/// As TeX. A label of the cell that holds a $ or a \ is TeX already, and all else is escaped.
std::string tex_with_labels(std::string_view text, const Plan& plan, const Cell& cell);

class Columns {
 public:
  explicit Columns(const Plan& plan);

  const Plan& plan() const { return plan_; }
  const VaryingFields& names() const { return names_; }

  /// Throws, blaming that input, unless cells can be selected by this name.
  void require(const std::string& name, const Input& blamed) const;
  /// None for a column that follows from several, such as "covered".
  std::optional<Factor> factor_of(const std::string& name) const;
  /// Whether it is an axis of some grid.
  bool is_axis(const std::string& name) const { return axes_.contains(name); }
  /// Also has "method_name", "setting", "chosen" and "edges", which are for patterns alone.
  std::string text(const Cell& cell, const std::string& name) const;

  /// A text in which {name} stands for a column, and {{ for a brace. In TeX, all other braces stay as they are.
  std::string read_pattern(const Input& input, bool tex) const;
  /// With `methods_apart`, {method} stands for {method_name}.
  std::string fill(const std::string& pattern, const Cell& cell, bool tex, bool methods_apart = false) const;

 private:
  std::vector<std::string> known() const;
  std::vector<std::string> known_in_patterns() const;
  std::string fill_tex(const std::string& pattern, const Cell& cell, bool methods_apart) const;

  const Plan& plan_;
  VaryingFields names_;
  std::map<std::string, Factor> factors_;
  std::set<std::string> axes_;
};

}  // namespace nashlag
