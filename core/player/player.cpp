#include "nashlag/player.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <utility>

#include "core/learning/agent.h"
#include "core/learning/suitability.h"
#include "core/player/arrived_feedback.h"
#include "core/player/cost_cache.h"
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
      objection_to(type, *options.settings, *options.set, options.start, options.index);
  require(objection.empty(), objection);
  return options;
}

/// A saved `robust` that names no aim has the aim "estimate", which was once its only one.
bool has_unnamed_aim(const PlayerOptions& options, const std::string& parameter) {
  return options.method.name == "robust" && parameter == "aim" && options.settings->parameters.at("aim") == 1;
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
  for (const auto& [name, value] : settings.parameters) {
    if (!has_unnamed_aim(options, name)) text += fmt::format(", {} {}", name, value);
  }
  if (options.set->hull() != nullptr) text += fmt::format(", freedom {}", options.set->intrinsic_dimension());
  if (!options.dimensions.empty()) text += fmt::format(", dimensions {}", fmt::join(options.dimensions, " "));
  return text;
}

/// A saved player goes on with the aim that it had, though the default is now another.
PlayerOptions options_to_restore(const std::string& saved, const PlayerOptions& options) {
  PlayerOptions former = options;
  if (former.settings->parameters.contains("aim")) former.settings->parameters["aim"] = 1;
  return options.method.name == "robust" && saved.starts_with(heading_of(former) + "\n") ? former : options;
}

template <class Value>
std::array<Value, kLanes> for_each_lane(Value value) {
  std::array<Value, kLanes> values;
  values.fill(value);
  return values;
}

}  // namespace

/// An agent with the same run in every lane, whose costs its caller reports.
class Player::State {
 public:
  explicit State(PlayerOptions options)
      : options_(std::move(options)),
        schedules_(for_each_lane<const MethodSettings*>(&*options_.settings), 1),
        agent_({options_.method,
                for_each_lane<const MethodSettings*>(&*options_.settings),
                {for_each_lane(options_.seed)},
                1,
                {options_.set},
                Selection({options_.index}),
                in_every_lane(options_.start),
                options_.dimensions},
               schedules_, workspace_),
        note_size_(options_.method.keeps_note ? options_.start.size() : 0),
        cache_(options_.method.signal == Signal::kResidual),
        arrived_(options_.settings->feedback) {}

  const PlayerOptions& options() const { return options_; }
  std::vector<double> position() const { return lane_of(agent_.position(), 0); }

  Action next_action() {
    arrived_.begin_iteration();
    if (k_ > 0) agent_.update(k_, agent_.estimate(arrived_));
    LaneVector played = zero_lanes(options_.start.size());
    LaneVector note = zero_lanes(note_size_);
    ++k_;
    try {
      agent_.play(k_, {agent_.sample_direction(k_), played, {}, note});
    } catch (...) {
      cache_.issue(k_, {});
      cache_.abandon(k_);
      throw;
    }
    cache_.issue(k_, lane_of(note, 0));
    return {k_, lane_of(played, 0)};
  }

  void report(std::uint64_t ticket, double cost) {
    require_awaited(ticket);
    require(std::abs(cost) <= kLargestCost,
            fmt::format("the cost of ticket {} is {}; it must be finite, and at most {} in size", ticket, cost,
                        kLargestCost));
    for (CostCache::Formed& formed : cache_.report(ticket, cost))
      arrived_.add(formed.origin, {formed.signal, std::move(formed.note)});
  }

  void abandon(std::uint64_t ticket) {
    require_awaited(ticket);
    cache_.abandon(ticket);
  }

  std::vector<double> to_numbers() {
    std::vector<double> numbers = {static_cast<double>(k_), static_cast<double>(cache_.tickets().size()),
                                   static_cast<double>(arrived_.waiting().size())};
    const auto append = [&](std::span<const double> more) {
      numbers.insert(numbers.end(), more.begin(), more.end());
    };
    for (const LaneSpan part : agent_.learner().state()) append(lane_of(part, 0));
    for (const LaneVector& list : agent_.learner().lists()) {
      numbers.push_back(static_cast<double>(list.size()));
      append(lane_of(list, 0));
    }
    // The format has each radius, which reading does not need.
    const auto radius = [&](std::uint64_t k) { return schedules_.radius_at(static_cast<double>(k))[0]; };
    for (const auto& [k, ticket] : cache_.tickets()) {
      append(std::array{static_cast<double>(k), ticket.cost.value_or(std::nan("")),
                        ticket.before_settled ? 1.0 : 0.0, ticket.after_settled ? 1.0 : 0.0, radius(k)});
      append(ticket.note);
    }
    for (const auto& [origin, entry] : arrived_.waiting()) {
      append(std::array{static_cast<double>(origin), entry.signal, radius(origin)});
      append(entry.note);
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
    for (const LaneSpan part : agent_.learner().state())
      std::copy_n(take(part.size()).begin(), part.size(), part.begin());
    for (LaneVector& list : agent_.learner().lists())
      list = in_every_lane(take(static_cast<std::size_t>(take(1)[0])));
    for (std::size_t i = 0; i < static_cast<std::size_t>(counts[1]); ++i) {
      const auto head = take(5);
      const auto note = take(note_size_);
      cache_.tickets()[static_cast<std::uint64_t>(head[0])] = {
          {note.begin(), note.end()},
          std::isnan(head[1]) ? std::nullopt : std::optional(head[1]),
          head[2] != 0,
          head[3] != 0};
    }
    for (std::size_t i = 0; i < static_cast<std::size_t>(counts[2]); ++i) {
      const auto head = take(3);
      const auto note = take(note_size_);
      arrived_.add(static_cast<std::uint64_t>(head[0]), {head[1], {note.begin(), note.end()}});
    }
    require(numbers.empty(), "the saved player does not fit this method");
  }

 private:
  /// Leaves room to scale and square an estimate.
  static constexpr double kLargestCost = 1e100;

  void require_awaited(std::uint64_t ticket) const {
    require(cache_.awaits(ticket),
            fmt::format("ticket {} {}", ticket,
                        ticket == 0 || ticket > k_ ? "was never issued" : "was already reported or abandoned"));
  }

  PlayerOptions options_;
  Schedules schedules_;
  Workspace workspace_;
  Agent agent_;
  std::size_t note_size_;
  CostCache cache_;
  ArrivedFeedback arrived_;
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
  const std::string objection = objection_to_saving(state_->options().method);
  require(objection.empty(), objection);
  return write_saved_numbers(heading_of(state_->options()), state_->to_numbers());
}

void Player::restore(const std::string& saved) {
  auto restored = std::make_unique<State>(options_to_restore(saved, state_->options()));
  restored->from_numbers(read_saved_numbers(heading_of(restored->options()), saved));
  state_ = std::move(restored);
}

}  // namespace nashlag
