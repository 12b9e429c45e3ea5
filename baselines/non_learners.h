// Players who do not learn from their costs. A study can name them, but they are no methods of the catalog,
// since they cannot run as a `Player`.
#pragma once

#include <vector>

#include "core/learning/contract_check.h"

namespace nashlag {

MethodType fixed_type();
MethodType random_type();
MethodType best_response_type();

inline const std::vector<MethodType>& non_learners() {
  static const std::vector<MethodType> types = {vetted(fixed_type()), vetted(random_type()),
                                                vetted(best_response_type())};
  return types;
}

/// It plays X itself, and takes no steps.
class NonLearner : public Learner {
 public:
  using Learner::Learner;

  void sample_direction(const DirectionQuery& query) final { std::ranges::fill(query.direction, 0); }
  void play(const Round& round, const Query& query) final {
    choose(round);
    std::ranges::copy(position(), query.played.begin());
  }
  void estimate(const Feedback& /*feedback*/, LaneSpan /*gradient*/) override {}
  void update(const Round& /*round*/, LaneSpan /*gradient*/, ConstLaneSpan /*moving*/) final {}

 private:
  /// Sets X.
  virtual void choose(const Round& /*round*/) {}
};

template <class Player>
MethodType non_learner_type(const char* name, const char* summary, Conduct conduct) {
  return {.name = name,
          .summary = summary,
          .make = make_learner<Player>,
          .radius = std::nullopt,
          .takes_mirror = false,
          .keeps_note = conduct == Conduct::kBestResponse,
          .recalls_direction = false,
          .takes_step = false,
          .caveat =
              conduct == Conduct::kBestResponse ? "knows its cost function, and sees the others' actions" : "",
          .conduct = conduct};
}

}  // namespace nashlag
