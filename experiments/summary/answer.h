// A study's question, answered from its runs.
#pragma once

#include "experiments/plan/question.h"
#include "experiments/summary/cell_summary.h"
#include "experiments/summary/verdicts.h"

namespace nashlag {

struct Stage {
  Results results;
  Summary summary;
};

/// A method's place in one setting.
struct Placing {
  std::size_t cell;
  std::size_t rank;  ///< From 1, and 0 for a yardstick or a method that stands apart. Equal results share one.
  Estimate score;
  /// Its measure over the first's, or less the first's if it is signed, paired by seed. NaN for the first, and
  /// where a ratio means nothing.
  Estimate behind;
  bool is_main = true;  ///< As in its `Contest`.
  CellList ties = {};   ///< The others of its setting that the seeds cannot tell from it.
};

struct Ranking {
  Measure measure;
  std::vector<std::vector<Placing>> settings = {};  ///< One for each `Contest`, with the best first.
  std::size_t seeds_needed = 0;  ///< To tell any two methods apart, in the setting that has the most pairs.
};

struct Answer {
  Question question;
  Stage grid;
  std::optional<Stage> fresh = {};
  /// The last is by the study's own measure. One by the Nash gap comes before it, where distance misleads.
  std::vector<Ranking> rankings = {};
  std::vector<Judgement> verdicts = {};  ///< By claim. Empty unless it is complete.

  bool is_shard() const { return grid.results.plan.shard.count > 1; }
  bool awaits_second_stage() const { return !is_shard() && question.tuned() && !fresh; }
  bool complete() const { return !is_shard() && !awaits_second_stage(); }
  /// What the ranking, the verdicts and the study's own figures speak of.
  const Stage& judged() const { return fresh ? *fresh : grid; }
};

/// Gives the runs of a second stage, as many as can be had.
using FreshRuns = std::function<RunResults(const Plan&)>;

/// `fresh_runs` is called if the study is tuned and its first stage is whole.
Answer answer_from(Question asked, Results grid, const FreshRuns& fresh_runs, std::size_t threads);

}  // namespace nashlag
