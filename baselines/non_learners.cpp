#include "baselines/non_learners.h"

#include "core/learning/known_game.h"
#include "core/random/streams.h"
#include "core/solver/best_response.h"

namespace nashlag {
namespace {

class RandomPlayer final : public NonLearner {
 public:
  explicit RandomPlayer(const LearnerSetup& setup)
      : NonLearner(setup), seeds_(setup.seeds), runs_(setup.runs) {}

 private:
  void choose(const Round& round) override {
    for (const Slice& i : players()) {
      for (std::size_t lane = 0; lane < runs_; ++lane) {
        Sequence random(substream(substream(seeds_[lane], number_of(i)), static_cast<std::uint64_t>(round.k)),
                        Purpose::kRandomPlay);
        write_lane(space().sets()[i.index]->random_point(random).data(), lane,
                   LaneSpan(point().x).subspan(i.first, i.size()));
      }
    }
  }

  std::array<std::uint64_t, kLanes> seeds_;
  std::size_t runs_;
};

/// One player, whose feedback is the joint action.
class BestResponder final : public NonLearner {
 public:
  explicit BestResponder(const LearnerSetup& setup)
      : NonLearner(setup),
        game_(*setup.known_game),
        runs_(setup.runs),
        informed_(remember(1)),
        seen_(remember(std::reduce(setup.dimensions.begin(), setup.dimensions.end()))) {}

  void estimate(const Feedback& feedback, LaneSpan /*gradient*/) override {
    const Lanes& came = feedback.origin[0];
    informed_[0] = where(came, 1, informed_[0]);
    for (std::size_t j = 0; j < seen_.size(); ++j) seen_[j] = where(came, feedback.note[j], seen_[j]);
  }

 private:
  void choose(const Round& /*round*/) override {
    if (!any_positive(informed_[0])) return;
    const Game& game = game_.now();
    const Slice& own = game.space().players()[number_of(players()[0])];
    // A user's game is asked only within its sets.
    LaneVector joint = in_every_lane(game.space().centre());
    for (std::size_t j = 0; j < joint.size(); ++j) joint[j] = where(informed_[0], seen_[j], joint[j]);
    std::ranges::copy(position(), &joint[own.first]);
    const LaneVector reply = nearest_best_response(game, own, joint, runs_);
    for (std::size_t j = 0; j < reply.size(); ++j) point().x[j] = where(informed_[0], reply[j], position()[j]);
  }

  KnownGame& game_;
  std::size_t runs_;
  LaneSpan informed_;  ///< Positive once a joint action has reached it.
  LaneSpan seen_;      ///< The latest of those.
};

}  // namespace

MethodType fixed_type() {
  return non_learner_type<NonLearner>("fixed", "always plays one action", Conduct::kFixed);
}

MethodType random_type() {
  return non_learner_type<RandomPlayer>("random", "plays a uniform point of its set, anew each time",
                                        Conduct::kRandom);
}

MethodType best_response_type() {
  return non_learner_type<BestResponder>("best-response",
                                         "plays its best reply to the latest joint action that has reached it",
                                         Conduct::kBestResponse);
}

}  // namespace nashlag
