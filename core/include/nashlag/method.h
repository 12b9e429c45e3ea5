// Public. A learning method: where to play, what to make of a cost, and how to step.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "nashlag/input.h"
#include "nashlag/lanes.h"
#include "nashlag/schedule.h"
#include "nashlag/space.h"

namespace nashlag {

enum class Mirror { kEuclidean, kEntropic };

/// One run's choices. Start from `MethodType::defaults`.
struct MethodSettings {
  Schedule step = {};    ///< gamma_k.
  Schedule radius = {};  ///< delta_k.
  Mirror mirror = Mirror::kEuclidean;
  FeedbackPolicy feedback = FeedbackPolicy::kOldest;
  std::map<std::string, double> parameters = {};
};

/// The current iteration.
struct Round {
  Lanes step;
  Lanes radius;
  double k;
};

class Archive;
class KnownGame;
struct RandomDirections;

/// What `Learner::sample_direction` reads and fills in.
struct DirectionQuery {
  ConstLaneSpan iteration;  ///< By player. Where it is 0, the direction is ignored.
  LaneSpan direction;       ///< By coordinate: that iteration's u. See `Space::lift` for sets with equalities.
  const RandomDirections& random;  ///< Not public.
};

/// Another name for it.
using Aim = DirectionQuery;

/// A span that is empty unless the method's type asks for it. Even then each coordinate may be indexed, so that
/// a method which does is told of its mistake.
template <class Entry>
class OptionalSpan : public std::span<Entry> {
 public:
  OptionalSpan() = default;
  template <std::convertible_to<std::span<Entry>> Entries>
  // NOLINTNEXTLINE(*-forwarding-reference-overload): a copy comes out the same.
  OptionalSpan(Entries&& entries) : std::span<Entry>(std::forward<Entries>(entries)) {}

  /// An empty one, whose indices lead into `spare`.
  static OptionalSpan absent(std::span<Entry> spare) { return spare.first(0); }

  Entry& operator[](std::size_t j) const { return this->data()[j]; }
  Entry* begin() const { return this->data(); }
  Entry* end() const { return this->data() + this->size(); }
};

/// What `Learner::play` reads and fills in, by coordinate.
struct Query {
  ConstLaneSpan direction;     ///< u_k, from `Learner::sample_direction`.
  LaneSpan played;             ///< Must lie in the set.
  OptionalSpan<Lanes> anchor;  ///< The second point, likewise. Empty unless the signal is `Signal::kTwoPoint`.
  OptionalSpan<Lanes> note;  ///< What to keep of this query until its cost comes. See `MethodType::keeps_note`.
};

/// What came back from an earlier iteration s, which differs between players and lanes.
struct Feedback {
  ConstLaneSpan origin;     ///< By player: s, or 0 where nothing came. There the rest is stale, and is ignored.
  ConstLaneSpan cost;       ///< By player, as `MethodType::signal` says.
  ConstLaneSpan radius;     ///< By player: delta_s.
  ConstLaneSpan direction;  ///< By coordinate: u_s. See `MethodType::recalls_direction`.
  OptionalSpan<const Lanes> note;  ///< By coordinate.
};

struct LearnerSetup {
  const Space& space;
  std::array<const MethodSettings*, kLanes> settings;  ///< They agree on the mirror.
  std::span<const double> start;                       ///< See `MethodType::reads_start`.
  std::size_t first_player = 0;  ///< The number in the game of the first player of `space`.
  /// Of every player of the game. Empty if a `Player` was not told them.
  std::span<const std::size_t> dimensions = {};
  /// Not public: the start of each lane. Empty if it is `start` in all.
  ConstLaneSpan starts = {};
  /// Of each run, for a method that needs random numbers of its own.
  std::array<std::uint64_t, kLanes> seeds = {};
  /// Not public: how many of the lanes, from the first, hold runs.
  std::size_t runs = kLanes;
  /// Not public: the number in the game of each player of `space`. Empty if they count on from `first_player`.
  std::span<const std::size_t> numbers = {};
  /// Not public.
  KnownGame* known_game = nullptr;

  Lanes parameter(const std::string& name) const;
};

/// The state of some players in a batch of runs. No player may read another's entries, and no lane another's.
/// The defaults of `sample_direction`, `play` and `update` are the paper's, so most methods write `estimate`
/// alone.
class Learner {
 public:
  explicit Learner(const LearnerSetup& setup);
  virtual ~Learner() = default;

  /// By default, uniform on each player's unit sphere, within its equalities. It is called before `play`, and
  /// again for the origin of each cost, so it must give the same for the same iteration.
  virtual void sample_direction(const DirectionQuery& query) { direct(query); }
  /// Another name for it: override either.
  virtual void direct(const Aim& aim);
  virtual void play(const Round& round, const Query& query);
  /// Writes G, by coordinate.
  virtual void estimate(const Feedback& feedback, LaneSpan gradient) = 0;
  /// Steps along G where `moving`, by player, is positive. May overwrite `gradient`.
  virtual void update(const Round& round, LaneSpan gradient, ConstLaneSpan moving);

  /// X_k.
  ConstLaneSpan position() const { return point_.x; }
  /// Not public: every number that must be saved to resume.
  std::vector<LaneSpan> state();
  /// Not public: likewise, the lists whose length changes.
  std::deque<LaneVector>& lists() { return lists_; }
  /// Not public: saves or loads all of that, for a checkpoint.
  virtual void transfer_state(Archive& archive);

 protected:
  /// A point of the sets. Under the entropic mirror it also keeps log(x / slack), which cannot underflow.
  struct Point {
    LaneVector x;
    LaneVector logits;

    ConstLaneSpan dual() const { return logits.empty() ? x : logits; }
  };

  const Space& space() const { return space_; }
  std::span<const Slice> players() const { return space_.players(); }
  Point& point() { return point_; }

  /// The player's number in the whole game, of which `players()` may be only a part.
  std::size_t number_of(const Slice& player) const {
    return numbers_.empty() ? first_player_ + player.index : numbers_[player.index];
  }
  /// The coordinates of each player of the whole game, so its length is the number of players. In a `Player`
  /// it throws `std::invalid_argument` unless `PlayerOptions::dimensions` is given.
  std::span<const std::size_t> game_dimensions() const;

  /// A number per coordinate, from 0, that lasts between iterations and is saved with a `Player` or in a
  /// checkpoint.
  LaneSpan remember();
  /// The same for `count` numbers.
  LaneSpan remember(std::size_t count);
  /// The same for a list that starts empty, and whose length the method may change.
  LaneVector& remember_list() { return lists_.emplace_back(); }
  /// played = x + (delta / r) (p - x) + delta u, which is feasible if delta <= r.
  void perturb(ConstLaneSpan x, const Round& round, const Query& query) const;
  /// The same with radii of the method's own, by player.
  void perturb(ConstLaneSpan x, ConstLaneSpan radii, const Query& query) const;
  /// G = (n / delta_s) * cost * u_s, where n is the player's `Space::intrinsic_dimension`.
  void scale_directions(const Feedback& feedback, LaneSpan gradient) const;
  /// point = P_point(-step * gradient), the mirror step. Overwrites `gradient`.
  void descend(Point& point, const Lanes& step, LaneSpan gradient, ConstLaneSpan moving) const;

 private:
  const Space& space_;
  std::size_t first_player_;
  std::span<const std::size_t> numbers_, dimensions_;
  std::vector<double> inverse_radii_;
  LaneVector group_centres_, group_inverse_radii_;  ///< Empty unless the lanes hold players.
  Point point_;
  std::deque<LaneVector> memory_, lists_;
};

/// What `Feedback::cost` holds.
enum class Signal {
  kCost,      ///< J_s.
  kResidual,  ///< J_s - J_(s-1), once both have arrived.
  kTwoPoint,  ///< The cost at `Query::played` less that at `Query::anchor`.
  kGradient,  ///< Nothing; `Feedback::note` holds the exact gradient.
};

/// A number that a study may set, or sweep.
struct Parameter {
  std::string name;
  std::string meaning;
  double fallback;
  Range range = kAnyNumber;
  /// If there are any, a study gives one of these words, and the number is its position among them.
  std::vector<std::string> choices = {};

  /// As a study would give it.
  std::string text_of(double value) const;
};

/// A number that tuning with a budget searches.
struct Tunable {
  std::string key;  ///< As in a study's entry: "step.scale", "radius.exponent" or a parameter's name.
  /// The hard limits. On a logarithmic scale, a `low` of 0 is no limit.
  double low = 0;
  double high = std::numeric_limits<double>::infinity();
  bool linear = false;
  /// Its unit is that of an action and that of a cost, to these powers. The search starts from the default
  /// value in the game's own units.
  double action_power = 0;
  double cost_power = 0;
};

/// Of a step along the gradient.
inline Tunable tunable_step() { return {.key = "step.scale", .action_power = 2, .cost_power = -1}; }
inline Tunable tunable_radius() { return {.key = "radius.scale", .action_power = 1}; }

/// What a theorem needs to know of a delay.
struct DelayShape {
  double exponent = 0;  ///< alpha_d: the delays are at most a multiple of k^exponent.
  bool equal = true;    ///< All players have the same delay.
};

/// Not public.
enum class Conduct { kLearns, kFixed, kRandom, kBestResponse };

/// What a method's "type" selects.
struct MethodType {
  std::string name;
  std::string summary;
  std::function<std::unique_ptr<Learner>(const LearnerSetup&)> make;
  Signal signal = Signal::kCost;
  Schedule step = {.scale = 1, .offset = 1000, .exponent = 0.9};
  /// Empty for a method that has no radius.
  std::optional<Schedule> radius = Schedule{.scale = 1, .offset = 10, .exponent = 0.6};
  std::vector<Parameter> parameters = {};
  bool takes_mirror = true;
  bool keeps_note = false;
  /// Why the method cannot run on this set from this start; empty if it can.
  std::function<std::string(const Set&, std::span<const double> start)> objection = {};
  /// The conditions of its convergence theorem that fail. Leave it unset if there is no theorem.
  std::function<std::vector<std::string>(const MethodSettings&, const DelayShape&)> unmet_conditions = {};
  /// False if the learner takes its start from `position()`, not `LearnerSetup::start`. Only then can runs with
  /// different random starts share a batch.
  bool reads_start = true;
  /// False if `estimate` does not read `Feedback::direction`. `Learner::sample_direction` is then called once
  /// for each iteration, in order, and may depend on what was learned.
  bool recalls_direction = true;
  /// False for a method that chooses its own steps, and so takes no `step`.
  bool takes_step = true;
  /// True if its theorem needs a strictly monotone game, and not just a pseudo-monotone plus one.
  bool needs_monotone = false;
  /// What a reader must know when it is compared, such as "has no proof". It follows the method's name.
  std::string caveat = {};
  /// Not public: how many `Lanes` the learners of a batch hold, if that is more than a few by coordinate. It is
  /// given the game's dimensions, and the iterations by which a cost may come out of order.
  std::function<double(std::span<const std::size_t>, double)> numbers_held = {};
  /// True if all that the learner carries from one iteration to the next is in `point()` and `remember`. Only
  /// then are its runs saved in checkpoints, since any other member would be lost.
  bool resumable = false;
  /// Not public: whether the players of one learner need not be consecutive in the game.
  bool allows_gaps = false;
  /// Not public.
  Conduct conduct = Conduct::kLearns;
  /// Its policy, unless a study chooses another.
  FeedbackPolicy feedback = FeedbackPolicy::kOldest;
  /// What tuning with a budget searches. Keys that the method does not take are passed over.
  std::vector<Tunable> tunable = {tunable_step(), tunable_radius()};
  /// Its source, as BibTeX entries, for the end of a report.
  std::string bibtex = {};
  /// Not public: whether each lane may hold another player. The learner must then leave all that depends on a
  /// player's number or set to the functions of `Learner`.
  bool allows_groups = false;

  MethodSettings defaults() const;
};

/// For `MethodType::make`.
template <class ConcreteLearner>
std::unique_ptr<Learner> make_learner(const LearnerSetup& setup) {
  return std::make_unique<ConcreteLearner>(setup);
}

}  // namespace nashlag
