// A user's method: the paper's, and then whatever a function does to its query.
#pragma once

#include <functional>

#include "nashlag/method.h"

namespace nashlag::test {

class Meddler final : public Learner {
 public:
  using Meddling = std::function<void(const Meddler&, const Round&, const Query&)>;
  using Learner::game_dimensions;
  using Learner::number_of;
  using Learner::players;

  Meddler(const LearnerSetup& setup, Meddling meddle) : Learner(setup), meddle_(std::move(meddle)) {}

  void play(const Round& round, const Query& query) override {
    Learner::play(round, query);
    meddle_(*this, round, query);
  }
  void estimate(const Feedback& feedback, LaneSpan gradient) override { scale_directions(feedback, gradient); }

 private:
  Meddling meddle_;
};

inline MethodType method_with(const Meddler::Meddling& meddle) {
  return {.name = "meddler",
          .summary = "",
          .make = [meddle](const LearnerSetup& setup) { return std::make_unique<Meddler>(setup, meddle); },
          .signal = Signal::kResidual};
}

}  // namespace nashlag::test
