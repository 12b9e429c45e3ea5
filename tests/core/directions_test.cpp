// A user's method with directions of its own.
#include "nashlag/player.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

/// Perturbs one free coordinate after the other, and counts the costs that come back with another direction.
class InTurn final : public Learner {
 public:
  InTurn(const LearnerSetup& setup, std::size_t& received, std::size_t& wrong)
      : Learner(setup), received_(received), wrong_(wrong), seen_(remember_list()) {}

  void direct(const Aim& aim) override {
    for (const Slice& i : players()) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const std::size_t turn = static_cast<std::size_t>(aim.iteration[i.index][lane]) % space().freedom(i);
        for (std::size_t j = 0; j < i.size(); ++j) aim.direction[i.first + j][lane] = j == turn ? 1 : 0;
      }
    }
    space().lift(aim.direction);
  }

  void play(const Round& round, const Query& query) override {
    Learner::play(round, query);
    std::ranges::copy(query.direction, query.note.begin());
    seen_.emplace_back(round.k);
  }

  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    for (const Slice& i : players()) {
      for (std::size_t j = i.first; j < i.last && feedback.origin[i.index][0] > 0; ++j) {
        ++received_;
        wrong_ += feedback.direction[j][0] == feedback.note[j][0] ? 0 : 1;
      }
    }
    scale_directions(feedback, gradient);
    for (Lanes& slope : gradient) slope = slope / seen_.size();
  }

 private:
  std::size_t& received_;
  std::size_t& wrong_;
  LaneVector& seen_;  ///< Grows with each iteration.
};

struct Counted {
  std::size_t received = 0;
  std::size_t wrong = 0;
  MethodType type = {
      .name = "in-turn",
      .summary = "",
      .make = [this](const LearnerSetup& setup) { return std::make_unique<InTurn>(setup, received, wrong); },
      .signal = Signal::kResidual,
      .keeps_note = true};
};

std::vector<TraceStep> trace_with(const MethodType& type, const Study& study) {
  return trace_of(with_method(type, study));
}

TEST_CASE("a method's own directions are played, traced and given back with their costs") {
  for (const std::string delay : {R"({"type": "none"})", R"({"type": "uniform", "max": 9})"}) {
    Counted counted;
    const Study study = study_of(R"({"game": {"type": "thermal-random", "buildings": 30, "slots": 3},
      "iterations": 40, "methods": [{"type": "rpg"}], "delays": [)" +
                                 delay + "]}");
    for (const TraceStep& step : trace_with(counted.type, study)) {
      for (std::size_t j = 0; j < 90; ++j) CHECK(step.direction[j] == (j % 3 == step.k % 3 ? 1 : 0));
    }
    CHECK(counted.received > 2000);
    CHECK(counted.wrong == 0);
  }
}

TEST_CASE("lifted directions keep a method inside sets with equalities") {
  Counted counted;
  const std::vector<TraceStep> steps = trace_with(counted.type, study_of(kEqualitiesStudy));
  CHECK(steps.size() == 300);
  CHECK(std::abs(steps[7].direction[0] + steps[7].direction[1] + steps[7].direction[2]) < 1e-15);
  CHECK(counted.wrong == 0);
}

TEST_CASE("a player saves a method's list at whatever length it has") {
  Counted counted;
  counted.type.resumable = true;
  const PlayerOptions options{.set = make_box({0, 0}, {1, 1}), .method = counted.type};
  Player player(options);
  for (int k = 1; k <= 20; ++k) player.report(player.next_action().ticket, k % 3);
  Player restored(options);
  restored.restore(player.save());
  CHECK(restored.next_action().point == player.next_action().point);
  CHECK(counted.wrong == 0);
}

}  // namespace
}  // namespace nashlag::test
