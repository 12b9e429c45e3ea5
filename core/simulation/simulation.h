#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/simulation/environment.h"
#include "core/simulation/iterate_average.h"
#include "core/simulation/recorder.h"

namespace nashlag {

/// Told of the iterations done since its last call, every few milliseconds. False pauses the simulation.
using Heartbeat = std::function<bool(std::uint32_t)>;

/// One iteration of one run.
struct TraceStep {
  std::uint32_t k = 0;
  std::vector<double> x, direction, played;  ///< By coordinate. `x` is from before the update.
  std::vector<double> cost, delay, used;  ///< By player. A cost that is lost or not sent has an infinite delay.
  std::vector<double> prices = {};        ///< By shared limit: those that were charged.
};

/// The runs of a batch: a game, its agents, the channel that delays their feedback, and the measures. How the
/// iterations are divided among the calls of `step` changes no bit.
class Simulation {
 public:
  /// A large game divides each iteration among the `threads`, which must outlive it.
  explicit Simulation(Batch batch, Threads& threads = one_thread());
  /// Its parts refer to each other.
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  const Batch& batch() const { return batch_; }
  /// The iterations that are done.
  std::uint32_t k() const { return k_; }
  bool all_failed() const { return recorder_.healthy() == 0; }
  bool finished() const { return k_ == batch_.iterations() || all_failed(); }

  /// Plays that many iterations, unless it finishes or is paused sooner. After it throws `RuleBroken`, or what
  /// a user's code does, the simulation is of no more use.
  void step(std::uint32_t iterations = kMaxIterations, const Heartbeat& heartbeat = {});

  // These two show iteration `k`, unless all runs have failed.
  TraceStep last_iteration(std::size_t lane) const;
  /// By its place in the batch. A mean is that over its iterations so far.
  Lanes value_of(std::size_t measure);

  /// Once it has finished.
  std::vector<RunResult> results() { return recorder_.results(play()); }

  /// All that later iterations depend on, unless all runs have failed. Throws `ArchiveError` if the method is
  /// not resumable.
  void save(const ByteSink& sink);
  /// Into a new simulation of an equal batch. After an `ArchiveError` it is of no more use.
  void load(const ByteSource& source);

  /// Of the calling thread.
  PhaseClock& clock() { return parts_[0]->population.clock(); }

 private:
  /// One thread's players, and the channel of their feedback.
  struct Part {
    Part(const Batch& batch, ConstLaneSpan starts, KnownGame& known, std::size_t number, std::size_t parts);

    Population population;
    DelayChannel channel;
  };

  /// An array of `in_lanes_`, as one of `batch_`.
  LaneVector by_run(ConstLaneSpan entries) const;
  /// A bit for each lane that is still played.
  unsigned live_lanes() const { return grouped_ ? (1U << kLanes) - 1 : recorder_.healthy(); }
  QueueTally& gather_tallies();
  PlayState play();
  void transfer(Archive archive);
  void play_until(std::uint32_t last);
  void take_turns(Part& part, std::uint32_t last);
  void act(Part& part, Cohort& cohort, std::uint32_t k, bool is_last);
  void learn(Part& part, Cohort& cohort, std::size_t sender, bool is_last);
  /// The operator is the last sender.
  void operate();

  Batch batch_;
  Threads& threads_;
  std::vector<std::unique_ptr<Part>> parts_;
  std::unique_ptr<const GroupedGame> grouped_;  ///< Null unless the lanes hold players.
  /// What is played: `batch_`, or its `grouped_batch`. Only the recorder and the caller see the former.
  Batch in_lanes_;
  LaneVector base_;
  Environment environment_;
  Recorder recorder_;
  IterateAverage average_;
  std::vector<TurnRecord*> records_;  ///< Of all cohorts.
  std::uint32_t k_ = 0;
  std::uint32_t shown_ = 0;  ///< The iteration that `base_` and these arrays are copies from.
  LaneVector direction_, delay_, used_, prices_;
  // What the measures see of a grouped run.
  std::array<LaneVector, 4> ungrouped_;
  QueueTally ungrouped_tally_;
};

/// A result for each run.
std::vector<RunResult> run_batch(const Batch& batch);

/// Shows run `lane` at the multiples of `every`, and at its last iteration.
std::vector<RunResult> trace_batch(const Batch& batch, std::size_t lane,
                                   const std::function<void(const TraceStep&)>& show, std::uint32_t every = 1);

}  // namespace nashlag
