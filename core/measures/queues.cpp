// How long the feedback waited.
#include "core/measures/measures.h"

namespace nashlag {
namespace {

MeasureType of_queues(const char* name, const char* label, bool is_bound, Lanes (*value)(const QueueTally&)) {
  return {name,  label,   [value](const Play& play) { return value(play.queues); }, MeasureType::kLast,
          false, is_bound};
}

Lanes under_lemma_3(const QueueTally& queues, const Lanes& excess) {
  return where(queues.lemma_applies, where(excess - QueueTally::kUnchecked, excess, kNone), kNone);
}

}  // namespace

MeasureType idle_share_measure() {
  const auto share = [](const Play& play) { return Lanes(play.queues.idle / play.queues.turns); };
  return {"idle_share", "share of iterations without feedback", share, MeasureType::kLast};
}

MeasureType staleness_measure() {
  return of_queues("staleness", "mean age of the feedback applied", false, [](const QueueTally& queues) {
    return Lanes(where(queues.applied, (queues.carried_ages + queues.recent_ages) / queues.applied, kNone));
  });
}

MeasureType max_staleness_measure() {
  return of_queues("max_staleness", "greatest age of the feedback applied", true, [](const QueueTally& queues) {
    return Lanes(where(queues.applied, queues.max_staleness, kNone));
  });
}

MeasureType idle_excess_measure() {
  return of_queues("idle_excess", "idle iterations beyond their bound", true,
                   [](const QueueTally& queues) { return under_lemma_3(queues, queues.idle_excess); });
}

MeasureType overdue_measure() {
  return of_queues("overdue", "age of feedback beyond its bound", true,
                   [](const QueueTally& queues) { return under_lemma_3(queues, queues.overdue); });
}

}  // namespace nashlag
