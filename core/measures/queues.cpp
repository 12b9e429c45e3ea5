// How long the feedback waited.
#include "core/measures/measures.h"

namespace nashlag {
namespace {

MeasureType of_queues(const char* name, bool is_bound, Lanes (*value)(const QueueTally&)) {
  return {name,  name,    [value](const Play& play) { return value(play.queues); }, MeasureType::kLast,
          false, is_bound};
}

Lanes under_lemma_3(const QueueTally& queues, const Lanes& excess) {
  return where(queues.lemma_applies, where(excess - QueueTally::kUnchecked, excess, kNone), kNone);
}

}  // namespace

MeasureType idle_share_measure() {
  const auto share = [](const Play& play) {
    return Lanes(play.queues.idle / (static_cast<double>(play.game.space().players().size()) * play.k));
  };
  return {"idle_share", "idle_share", share, MeasureType::kLast};
}

MeasureType staleness_measure() {
  return of_queues("staleness", false, [](const QueueTally& queues) {
    return Lanes(where(queues.applied, queues.staleness / queues.applied, kNone));
  });
}

MeasureType max_staleness_measure() {
  return of_queues("max_staleness", true, [](const QueueTally& queues) {
    return Lanes(where(queues.applied, queues.max_staleness, kNone));
  });
}

MeasureType idle_excess_measure() {
  return of_queues("idle_excess", true,
                   [](const QueueTally& queues) { return under_lemma_3(queues, queues.idle_excess); });
}

MeasureType overdue_measure() {
  return of_queues("overdue", true,
                   [](const QueueTally& queues) { return under_lemma_3(queues, queues.overdue); });
}

}  // namespace nashlag
