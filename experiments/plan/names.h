#pragma once

#include "experiments/plan/plan.h"

namespace nashlag {

/// Which fields vary within each grid of the study file, and the names that follow from that.
class VaryingFields {
 public:
  explicit VaryingFields(const Plan& plan);

  /// Positions in the level's fields.
  const std::vector<std::size_t>& of(Factor factor, const Level& level) const {
    return grids_[factor][level.entry][level.variant].varying;
  }
  /// A method's label. If other entries of the study have that label too, it adds what sets this one apart.
  const std::string& method_name(const Level& method) const { return method_names_[method.entry]; }
  /// The label or the method's name, with the values that set this level apart. `without` are field names to
  /// leave out.
  std::string title(Factor factor, const Level& level, const std::vector<std::string>& without = {}) const;
  /// Those values alone, as in "step.scale=5 radius.scale=1".
  std::string values(Factor factor, const Level& level, const std::vector<std::string>& without = {}) const;
  /// A cell's game, delay and observation, as far as the study has several.
  std::string setting(const Cell& cell, const std::vector<std::string>& without = {}) const;
  /// The same, but never empty.
  std::string setting_or_delay(const Cell& cell) const;
  /// For messages, as in "cell 3 (thermal20, rpg step.scale=5, uniform 1000)".
  std::string describe(std::size_t cell) const;
  /// An edge is open if values beyond it could be tried.
  enum class Edges { kAll, kOpen };
  /// The method's values that are at an end of their grid, as in "highest step.scale, lowest pull (hard
  /// limit)".
  std::string edges(const Cell& cell, Edges which = Edges::kAll) const;

 private:
  struct Extent {
    std::vector<std::size_t> varying;
    std::vector<std::pair<double, double>> ends;  ///< Of each of those.
  };

  static Extent extent_of(std::span<const Level> grid, const Search* search);

  const Plan& plan_;
  std::array<std::vector<std::vector<Extent>>, kFactorCount> grids_;  ///< By entry and variant.
  std::vector<std::string> method_names_;                             ///< By entry.
};

}  // namespace nashlag
