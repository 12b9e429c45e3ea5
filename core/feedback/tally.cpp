#include "core/feedback/tally.h"

namespace nashlag {
namespace {

constexpr std::array kTallySums = {&QueueTally::applied, &QueueTally::idle, &QueueTally::carried_ages,
                                   &QueueTally::recent_ages};
constexpr std::array kTallyMaxima = {&QueueTally::max_staleness, &QueueTally::idle_excess,
                                     &QueueTally::overdue};

}  // namespace

void QueueTally::take(QueueTally& other) {
  for (const auto sum : kTallySums) this->*sum += other.*sum;
  for (const auto maximum : kTallyMaxima) this->*maximum = larger(this->*maximum, other.*maximum);
  lemma_applies = lemma_applies * other.lemma_applies;
  turns += other.turns;
  other = {.lemma_applies = other.lemma_applies};
}

QueueTally QueueTally::across_lanes() const {
  QueueTally whole = *this;
  for (const auto sum : kTallySums) whole.*sum = sum_of_lanes(this->*sum);
  for (const auto maximum : kTallyMaxima)
    whole.*maximum = std::ranges::max(std::span((this->*maximum).data(), kLanes));
  return whole;
}

}  // namespace nashlag
