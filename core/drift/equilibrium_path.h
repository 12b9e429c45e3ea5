#pragma once

#include <map>
#include <mutex>

#include "core/drift/drifting_game.h"
#include "core/limits/variational.h"

namespace nashlag {

class StageGame;

/// The equilibria that runs are measured against, from iteration to iteration. Each is followed from that of
/// the last recorded iteration, so it does not depend on what else is measured. Several threads may share one.
class EquilibriumPath {
 public:
  /// `problem` is that of iteration 1, and `first` its solution. `drift` may be null. What they refer to must
  /// outlive the path.
  EquilibriumPath(EquilibriumProblem problem, std::shared_ptr<const Solution> first, const DriftingGame* drift,
                  std::span<const std::uint32_t> recorded);

  const EquilibriumProblem& first_problem() const { return problem_; }
  std::size_t limits() const { return problem_.coupling != nullptr ? problem_.coupling->limits.size() : 0; }
  const DriftingGame* drift() const { return drift_; }

  /// It must have been asked for all the recorded iterations before that stage's.
  std::shared_ptr<const Solution> solution_at(const StageGame& stage) const;

 private:
  /// The place of the last recorded iteration before it, and the values of the drifting numbers.
  using Key = std::pair<std::size_t, std::vector<double>>;

  EquilibriumProblem problem_;
  const DriftingGame* drift_;
  std::vector<std::uint32_t> recorded_;
  mutable std::mutex mutex_;
  /// By recorded iteration, as far as they are known, with the values there.
  mutable std::vector<std::pair<std::vector<double>, std::shared_ptr<const Solution>>> at_recorded_;
  mutable std::map<Key, std::shared_ptr<const Solution>> between_;
};

}  // namespace nashlag
