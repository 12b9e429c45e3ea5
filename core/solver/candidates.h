#pragma once

#include "core/solver/certificate.h"
#include "core/solver/equilibrium.h"
#include "core/solver/stationary.h"

namespace nashlag {

/// Beyond this, Newton steps from every start would take longer than all the rest.
inline constexpr std::size_t kMaxNewtonStartDimension = 32;

/// The points that a search has come to, each once, with its certificate or its refutation.
class Candidates {
 public:
  /// It starts with those of `known`. Neither they nor the `trusted` equilibria are certified again.
  explicit Candidates(GameOracle& oracle, const Solution& known = {}, std::span<const Joint> trusted = {});

  /// Of the equilibria.
  std::size_t count() const { return count_; }
  bool full() const;
  bool on_kink() const { return on_kink_; }
  /// Whether some cost has shown a second valley, at any of the points.
  bool has_valleys() const;
  std::vector<Joint> equilibria() const;
  /// As in `Solution`.
  std::vector<double> stakes();
  /// Whether `x` is so near to an isolated equilibrium that a search from there would end at it.
  bool is_near_one(const Joint& x) const;
  bool stationary(const Joint& x);

  /// Passes over one that is not stationary. `descents` is how many starts have led to it. Returns the move
  /// that refutes it, if it is new and no equilibrium.
  std::optional<Joint> consider(Candidate candidate, std::size_t descents);
  /// For a point that is stationary with mixed slopes.
  void consider_with_mixed_slopes(Candidate candidate, bool mixes);
  /// For a point at which best responses have come to rest.
  void consider_rest_point(const Joint& x);

  Solution solution();

 private:
  struct Found {
    Candidate candidate;
    Deviation deviation;
    std::size_t descents;
  };

  bool within(const Joint& a, const Joint& b, double share, double floor) const;
  double widest_gap(const Joint& a, const Joint& b) const;
  bool same(const Joint& a, const Joint& b);
  bool is_equilibrium(const Joint& x);
  bool joined(const Joint& a, const Joint& b);
  void snap_to_zero(Candidate& candidate);
  Joint rounded(const Joint& x);
  const Found* add(Candidate candidate, std::size_t descents, bool is_stationary);
  Equilibrium equilibrium_of(const Found& found) const;
  std::string reason(const Found* rejected) const;

  GameOracle& oracle_;
  Standard standard_;
  std::span<const Joint> trusted_;
  std::vector<Found> found_;
  std::size_t count_ = 0;
  bool continuum_;
  bool extends_;  ///< Whether it adds to a known solution.
  bool on_kink_ = false;
  bool proven_ = true;
  double least_residual_ = std::numeric_limits<double>::infinity();
};

}  // namespace nashlag
