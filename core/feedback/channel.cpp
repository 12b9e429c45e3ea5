#include "core/feedback/channel.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <utility>

#include "core/math/player_groups.h"

namespace nashlag {

namespace {

LaneVector weights_of(const Sender& sender, const Seeds& seeds, bool shared) {
  LaneVector weights;
  for (const std::size_t number : sender.numbers.places())
    weights.push_back(seeds.grouped_players > 0 ? PlayerGroups(seeds.grouped_players).real_lanes(number)
                                                : Lanes(1));
  return shared ? LaneVector{sum_of(weights)} : weights;
}

}  // namespace

DelayChannel::DelayChannel(std::span<const Delay* const> delays, const Seeds& seeds,
                           std::vector<Sender> senders, std::size_t players, std::uint32_t iterations)
    : sampler_(delays, seeds, players, iterations) {
  for (std::size_t lane = 0; lane < delays.size(); ++lane) {
    const auto as_in_paper = [&](const Sender& sender) {
      return !sender.is_tallied ||
             (sender.policies[lane] == FeedbackPolicy::kOldest && sender.turns == nullptr);
    };
    const bool applies =
        delays[lane]->bounded && delays[lane]->loss == 0 && std::ranges::all_of(senders, as_in_paper);
    tally_.lemma_applies[lane] = applies ? 1 : 0;
  }
  links_.reserve(senders.size());
  for (Sender& given : senders) {
    const std::size_t entries = given.players.size();
    Link& link = links_.emplace_back(Link{std::move(given), sampler_.all_shared() ? 1 : entries});
    const Sender& sender = link.sender;
    const auto spec = [&](std::size_t lane, std::size_t runs) {
      return QueueSpec{*delays[lane],
                       sender.policies[lane],
                       iterations,
                       sender.players,
                       sender.has_note,
                       lane,
                       runs,
                       sender.turns != nullptr && sender.turns->clock().is_random()};
    };
    const bool alike =
        is_one_delay(delays) && std::ranges::count(sender.policies, sender.policies[0]) == kLanes;
    const std::size_t runs = alike && serves_whole_batch(spec(0, 1)) ? kLanes : 1;
    for (std::size_t lane = 0; lane < delays.size(); lane += runs)
      link.routes.push_back({lane, runs, make_queue(spec(lane, runs))});
    link.last_arrival.assign(entries, sender.residual ? std::numeric_limits<double>::infinity() : 0);
    link.idle = zero_lanes(entries);
    link.weights = weights_of(sender, seeds, sampler_.all_shared());
    link.players =
        seeds.grouped_players > 0 ? sum_of_lanes(sum_of(link.weights)) : static_cast<double>(entries);
    note_.resize(std::max(note_.size(), spec(0, 1).note_size()), 0);
  }
  delay_ = ready_ = sent_at_ = first_origin_ = later_origin_ = cost_ = zero_lanes(kMostPlayersInQueue);
}

ConstLaneSpan DelayChannel::delay(std::size_t sender, std::uint32_t k) {
  link_ = &links_[sender];
  k_ = turn_ = k;
  const Sender& from = link_->sender;
  const LaneSpan delay = LaneSpan(delay_).first(link_->distinct);
  const LaneSpan ready = LaneSpan(ready_).first(delay.size());
  sampler_.draw(k, from.numbers, delay);
  vectorized([=, now = static_cast<double>(k), last = link_->last_arrival.data(), residual = from.residual] {
    for (std::size_t i = 0; i < ready.size(); ++i) {
      const Lanes arrival = round_up(now + delay[i]);
      ready[i] = larger(last[i], arrival);
      if (residual) copy(arrival, last[i]);
    }
  });
  if (from.turns == nullptr) return delay;
  turn_ = from.turns->at(k);
  for (Lanes& first : ready) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) first[lane] = from.turns->first_from(first[lane]);
  }
  return delay;
}

void DelayChannel::send(ConstLaneSpan signal, ConstLaneSpan note, unsigned lanes) {
  const Sent sent = {turn_, ready_, signal, note};
  for (const Route& route : link_->routes) {
    if ((lanes >> route.lane & ((1U << route.runs) - 1)) == 0) continue;
    route.queue->send(sent);
    more_ |= 1U << route.lane;
  }
  first_ = true;
}

const Delivery* DelayChannel::next() {
  if (!first_ && more_ == 0) return nullptr;
  const std::span<const Slice> players = link_->sender.players;
  const Received received = {LaneSpan(first_ ? first_origin_ : later_origin_).first(players.size()),
                             LaneSpan(cost_).first(players.size()),
                             LaneSpan(note_).first(link_->sender.has_note ? players.back().last : 0)};
  std::memset(received.origin[0].data(), 0, link_->distinct * sizeof(Lanes));
  const unsigned wanted = std::exchange(more_, 0);
  for (const auto& [lane, runs, queue] : link_->routes) {
    if ((wanted >> lane & 1) != 0 &&
        (first_ ? queue->receive(turn_, received) : queue->receive_more(turn_, received)))
      more_ |= 1U << lane;
  }
  complete(received.origin);
  delivery_.origin = received.origin;
  delivery_.cost = received.cost;
  delivery_.note = received.note;
  delivery_.one_origin = link_->distinct == 1;
  first_ = false;
  return &delivery_;
}

void DelayChannel::complete(LaneSpan origin) {
  const std::size_t count = link_->distinct;
  vectorized([=, this, k = static_cast<double>(k_)] {
    if (count > 1 && any_positive(sampler_.shared())) {
      for (Lanes& own : origin) own = where(sampler_.shared(), origin[0], own);
    }
    for (std::size_t i = count; i < origin.size(); ++i) copy(origin[0], origin[i]);
    if (!link_->sender.is_tallied) return fill(0, delivery_.oldest);
    if (first_) {
      tally_.turns += link_->players;
      tally_.count_idle(origin.first(count), link_->weights.data(), sampler_.longest(), link_->idle);
    }
    if (link_->sender.turns != nullptr) return count_turns(origin.first(count));
    const Lanes oldest = tally_.count_use(origin.first(count), link_->weights.data(), k);
    copy(oldest, delivery_.oldest);
    const Lanes longest = sampler_.longest_at(oldest);
    tally_.overdue = larger(tally_.overdue, where(oldest, k - oldest - longest, QueueTally::kUnchecked));
  });
}

void DelayChannel::count_turns(ConstLaneSpan origins) {
  delivery_.oldest = QueueTally().count_use(origins, link_->weights.data(), turn_);
  for (std::size_t i = 0; i < origins.size(); ++i) {
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      sent_at_[i][lane] = link_->sender.turns->iteration_of(origins[i][lane]);
  }
  tally_.count_use(LaneSpan(sent_at_).first(origins.size()), link_->weights.data(), k_);
}

void DelayChannel::transfer(Archive& archive) {
  for (Link& link : links_) {
    archive(LaneSpan(link.last_arrival), LaneSpan(link.idle));
    archive.expect(link.routes.size());
    for (const Route& route : link.routes) route.queue->transfer(archive);
  }
}

}  // namespace nashlag
