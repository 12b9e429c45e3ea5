#include "nashlag/player.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <utility>

#include "core/learning/contract_check.h"
#include "core/learning/random_directions.h"
#include "core/learning/suitability.h"
#include "core/math/lane_access.h"
#include "core/math/lane_schedule.h"
#include "core/player/cost_cache.h"
#include "core/player/feedback_queue.h"
#include "core/player/saved_numbers.h"
#include "core/sets/set_types.h"

namespace nashlag {
namespace {

void require(bool holds, const std::string& rule) {
  if (!holds) throw std::invalid_argument(rule);
}

void check_schedule(const std::string& name, const Schedule& schedule) {
  require(kPositive.holds(schedule.scale) && kNonNegative.holds(schedule.offset) &&
              kNonNegative.holds(schedule.exponent) && schedule.max > 0,
          name + " needs scale and max above 0, and offset and exponent of at least 0");
}

PlayerOptions checked(PlayerOptions options) {
  const MethodType& type = options.method;
  require(options.set && type.make, "a player needs a set and a method");
  require(type.signal == Signal::kCost || type.signal == Signal::kResidual,
          type.name + " cannot run as a Player, which is told one cost per action");
  if (!options.settings) options.settings = type.defaults();
  check_schedule("step", options.settings->step);
  check_schedule("radius", options.settings->radius);
  for (const Parameter& parameter : type.parameters) {
    const double value =
        options.settings->parameters.try_emplace(parameter.name, parameter.fallback).first->second;
    require(parameter.range.holds(value), parameter.name + " must be " + parameter.range.describe());
  }
  require(options.settings->parameters.size() == type.parameters.size(),
          "settings name a parameter that " + type.name + " lacks");
  if (options.start.empty()) options.start = options.set->inner_ball().centre;
  require(options.start.size() == options.set->dimension() && holds_point(*options.set, options.start),
          "start must be a point of the set");
  require(options.dimensions.empty() || (options.index < options.dimensions.size() &&
                                         options.dimensions[options.index] == options.set->dimension()),
          "dimensions must have an entry for this player's index, equal to the dimension of its set");
  const std::string objection =
      objection_to(type, *options.settings, Space({options.set}), options.start, options.index);
  require(objection.empty(), objection);
  return options;
}

/// Names the format and everything that a saved state depends on.
std::string heading_of(const PlayerOptions& options) {
  const MethodSettings& settings = *options.settings;
  const Ball& ball = options.set->inner_ball();
  std::string text = fmt::format(
      "nashlag player 1: {} on a {} with ball {} at {}, seed {}, index {}, mirror {}, feedback {}",
      options.method.name, options.set->type(), ball.radius, fmt::join(ball.centre, " "), options.seed,
      options.index, static_cast<int>(settings.mirror), static_cast<int>(settings.feedback));
  for (const Schedule& s : {settings.step, settings.radius}) {
    text += fmt::format(", schedule {} {} {} {}", s.scale, s.offset, s.exponent, s.max);
  }
  for (const auto& [name, value] : settings.parameters) text += fmt::format(", {} {}", name, value);
  if (options.set->hull() != nullptr) text += fmt::format(", freedom {}", options.set->intrinsic_dimension());
  if (!options.dimensions.empty()) text += fmt::format(", dimensions {}", fmt::join(options.dimensions, " "));
  return text;
}

}  // namespace

/// The engine's learner with the same run in every lane. A queued record is signal, radius and note.
class Player::State {
 public:
  explicit State(PlayerOptions options)
      : options_(std::move(options)),
        space_({options_.set}),
        random_{{}, space_, options_.index},
        contract_(options_.method, space_, options_.index, 1),
        note_size_(options_.method.keeps_note ? space_.dimension() : 0),
        cache_(options_.method.signal == Signal::kResidual),
        queue_(options_.settings->feedback, 2 + note_size_) {
    random_.seeds.of_lane.fill(options_.seed);
    LearnerSetup setup{space_, {}, options_.start, options_.index, options_.dimensions};
    setup.seeds = random_.seeds.of_lane;
    setup.runs = 1;
    setup.settings.fill(&*options_.settings);
    learner_ = options_.method.make(setup);
  }

  const PlayerOptions& options() const { return options_; }
  std::vector<double> position() const { return lane_of(learner_->position(), 0); }

  Action next_action() {
    if (k_ > 0) step();
    const Round round = round_at(++k_);
    LaneVector played = zero_lanes(space_.dimension());
    LaneVector note = zero_lanes(note_size_);
    const auto issue = [&] {
      std::vector<double> record = lane_of(note, 0);
      record.insert(record.begin(), round.radius[0]);
      cache_.issue(k_, std::move(record));
    };
    try {
      contract_.play(*learner_, round, {direction_at(round.k), played, {}, note});
    } catch (...) {
      issue();
      cache_.abandon(k_);
      throw;
    }
    issue();
    return {k_, lane_of(played, 0)};
  }

  void report(std::uint64_t ticket, double cost) {
    require_awaited(ticket);
    require(std::abs(cost) <= kLargestCost,
            fmt::format("the cost of ticket {} is {}; it must be finite, and at most {} in size", ticket, cost,
                        kLargestCost));
    for (CostCache::Formed& formed : cache_.report(ticket, cost)) {
      formed.record.insert(formed.record.begin(), formed.signal);
      enqueue(formed.origin, formed.record);
    }
  }

  void abandon(std::uint64_t ticket) {
    require_awaited(ticket);
    cache_.abandon(ticket);
  }

  std::vector<double> to_numbers() {
    std::vector<double> numbers = {static_cast<double>(k_), static_cast<double>(cache_.tickets().size()),
                                   static_cast<double>(queue_.waiting().size())};
    const auto append = [&](std::span<const double> more) {
      numbers.insert(numbers.end(), more.begin(), more.end());
    };
    for (const LaneSpan part : learner_->state()) append(lane_of(part, 0));
    for (const LaneVector& list : learner_->lists()) {
      numbers.push_back(static_cast<double>(list.size()));
      append(lane_of(list, 0));
    }
    for (const auto& [k, ticket] : cache_.tickets()) {
      append(std::array{static_cast<double>(k), ticket.cost.value_or(std::nan("")),
                        ticket.before_settled ? 1.0 : 0.0, ticket.after_settled ? 1.0 : 0.0});
      append(ticket.record);
    }
    for (const FeedbackQueue::Entry& entry : queue_.waiting()) {
      numbers.push_back(static_cast<double>(entry.origin));
      append(queue_.record(entry.slot));
    }
    return numbers;
  }

  /// For a new state only.
  void from_numbers(std::span<const double> numbers) {
    const auto take = [&](std::size_t count) {
      require(count <= numbers.size(), "the saved player does not fit this method");
      return std::exchange(numbers, numbers.subspan(count)).first(count);
    };
    const auto counts = take(3);
    k_ = static_cast<std::uint64_t>(counts[0]);
    for (const LaneSpan part : learner_->state())
      std::copy_n(take(part.size()).begin(), part.size(), part.begin());
    for (LaneVector& list : learner_->lists()) list = in_every_lane(take(static_cast<std::size_t>(take(1)[0])));
    for (std::size_t i = 0; i < static_cast<std::size_t>(counts[1]); ++i) {
      const auto head = take(4);
      const auto record = take(1 + note_size_);
      cache_.tickets()[static_cast<std::uint64_t>(head[0])] = {
          {record.begin(), record.end()},
          std::isnan(head[1]) ? std::nullopt : std::optional(head[1]),
          head[2] != 0,
          head[3] != 0};
    }
    for (std::size_t i = 0; i < static_cast<std::size_t>(counts[2]); ++i) {
      const auto origin = static_cast<std::uint64_t>(take(1)[0]);
      enqueue(origin, take(2 + note_size_));
    }
    require(numbers.empty(), "the saved player does not fit this method");
  }

 private:
  /// Leaves room to scale and square an estimate.
  static constexpr double kLargestCost = 1e100;

  Round round_at(std::uint64_t iteration) const {
    const auto k = static_cast<double>(iteration);
    return {value_at(options_.settings->step, k), value_at(options_.settings->radius, k), k};
  }

  LaneVector direction_at(const Lanes& k) const {
    LaneVector direction = zero_lanes(space_.dimension());
    learner_->direct({{&k, 1}, direction, random_});
    return direction;
  }

  void require_awaited(std::uint64_t ticket) const {
    require(cache_.awaits(ticket),
            fmt::format("ticket {} {}", ticket,
                        ticket == 0 || ticket > k_ ? "was never issued" : "was already reported or abandoned"));
  }

  void enqueue(std::uint64_t origin, std::span<const double> record) {
    const std::size_t slot = queue_.reserve();
    std::copy(record.begin(), record.end(), queue_.record(slot).begin());
    queue_.admit({origin, slot});
  }

  void step() {
    LaneVector total = zero_lanes(space_.dimension());
    LaneVector gradient = total;
    Lanes origin = 0;
    for (auto entry = queue_.take(); entry; entry = queue_.more() ? queue_.take() : std::nullopt) {
      origin = static_cast<double>(entry->origin);
      const LaneVector record = in_every_lane(queue_.record(entry->slot));
      const ConstLaneSpan fields = record;
      learner_->estimate({{&origin, 1},
                          fields.first(1),
                          fields.subspan(1, 1),
                          options_.method.recalls_direction ? direction_at(origin) : zero_lanes(total.size()),
                          note_size_ > 0 ? fields.subspan(2) : contract_.no_note()},
                         gradient);
      for (std::size_t j = 0; j < total.size(); ++j) total[j] += gradient[j];
    }
    learner_->update(round_at(k_), total, {&origin, 1});
  }

  PlayerOptions options_;
  Space space_;
  RandomDirections random_;
  ContractCheck contract_;
  std::size_t note_size_;
  CostCache cache_;
  FeedbackQueue queue_;
  std::unique_ptr<Learner> learner_;
  std::uint64_t k_ = 0;
};

Player::Player(PlayerOptions options) : state_(std::make_unique<State>(checked(std::move(options)))) {}
Player::Player(Player&& other) noexcept = default;
Player& Player::operator=(Player&& other) noexcept = default;
Player::~Player() = default;

Player::Action Player::next_action() { return state_->next_action(); }
void Player::report(std::uint64_t ticket, double cost) { state_->report(ticket, cost); }
void Player::abandon(std::uint64_t ticket) { state_->abandon(ticket); }
std::vector<double> Player::position() const { return state_->position(); }

std::string Player::save() const {
  return write_saved_numbers(heading_of(state_->options()), state_->to_numbers());
}

void Player::restore(const std::string& saved) {
  auto restored = std::make_unique<State>(state_->options());
  restored->from_numbers(read_saved_numbers(heading_of(state_->options()), saved));
  state_ = std::move(restored);
}

}  // namespace nashlag
