#include "core/engine/post.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <utility>

#include "core/engine/engine.h"

namespace nashlag {
namespace {

MailboxSpec mailbox_spec(const Batch& batch, const RunSpec& run, std::span<const Slice> players) {
  return {*run.delay, run.method->feedback, batch.iterations(), players, has_note(batch.type)};
}

bool is_full_and_alike(const Batch& batch) {
  return batch.runs.size() == kLanes && batch.has_one_delay() &&
         std::ranges::all_of(batch.runs, [&](const RunSpec& run) {
           return run.method->feedback == batch.runs[0].method->feedback;
         });
}

}  // namespace

Post::Post(const Batch& batch, const Environment& environment, const Teams& teams)
    : environment_(environment),
      residual_(batch.type.signal == Signal::kResidual),
      has_note_(has_note(batch.type)),
      last_arrival_(batch.game.space().players().size(),
                    residual_ ? std::numeric_limits<double>::infinity() : 0),
      idle_(zero_lanes(last_arrival_.size())),
      note_(zero_lanes(has_note_ ? widest(teams) : 0)) {
  delay_ = ready_ = first_origin_ = later_origin_ = cost_ = radius_ = zero_lanes(team_size(batch.game));
  for (const auto& team : teams) {
    const bool together = is_full_and_alike(batch) &&
                          serves_whole_batch(mailbox_spec(batch, batch.runs[0], team->space.players()));
    const std::size_t runs = together ? kLanes : 1;
    std::vector<Route>& routes = routes_.emplace_back();
    for (std::size_t lane = 0; lane < batch.runs.size(); lane += runs) {
      MailboxSpec spec = mailbox_spec(batch, batch.runs[lane], team->space.players());
      spec.lane = lane;
      spec.runs = runs;
      routes.push_back({lane, runs, make_mailbox(spec)});
    }
  }
}

ConstLaneSpan Post::delay(const Team& team, const Moment& now) {
  const LaneSpan delay = LaneSpan(delay_).first(distinct(team));
  const LaneSpan ready = LaneSpan(ready_).first(delay.size());
  environment_.draw_delays(now, team.first_player, delay, ready);
  vectorized([=, k = now.round.k, last = team.own_players(last_arrival_), residual = residual_] {
    for (std::size_t i = 0; i < ready.size(); ++i) {
      const Lanes arrival = round_up(k + delay[i]);
      ready[i] = larger(last[i], arrival);
      if (residual) copy(arrival, last[i]);
    }
  });
  return delay;
}

void Post::send(const Team& team, const Moment& now, ConstLaneSpan signal, ConstLaneSpan note, unsigned lanes) {
  const Dispatch sent = {now.k, ready_, signal, note};
  for (const Route& route : routes_[team.index]) {
    if ((lanes >> route.lane & ((1U << route.runs) - 1)) == 0) continue;
    route.mailbox->send(sent);
    more_ |= 1U << route.lane;
  }
}

Feedback Post::receive(const Team& team, const Moment& now) {
  const Feedback feedback = deliver(team, now, &Mailbox::receive, first_origin_);
  vectorized([&] {
    const ConstLaneSpan origins = feedback.origin.first(distinct(team));
    tally_.count_idle(origins, players_per_entry(team), now.longest, team.own_players(idle_));
  });
  return feedback;
}

Feedback Post::receive_more(const Team& team, const Moment& now) {
  return deliver(team, now, &Mailbox::receive_more, later_origin_);
}

Feedback Post::deliver(const Team& team, const Moment& now, Fetch fetch, LaneVector& origins) {
  const std::size_t players = team.space.players().size();
  const Delivery received = {LaneSpan(origins).first(players), LaneSpan(cost_).first(players),
                             LaneSpan(note_).first(has_note_ ? team.space.dimension() : 0)};
  std::memset(received.origin[0].data(), 0, distinct(team) * sizeof(Lanes));
  const unsigned wanted = std::exchange(more_, 0);
  for (const Route& route : routes_[team.index]) {
    if ((wanted >> route.lane & 1) != 0 && (*route.mailbox.*fetch)(now.k, received)) more_ |= 1U << route.lane;
  }
  const LaneSpan radius = LaneSpan(radius_).first(players);
  complete(team, now, received.origin, radius);
  return {received.origin, received.cost, radius, {}, has_note_ ? received.note : team.conduct.no_note()};
}

void Post::complete(const Team& team, const Moment& now, LaneSpan origin, LaneSpan radius) {
  const std::size_t count = distinct(team);
  vectorized([&, origin, radius, count] {
    if (count > 1 && any_positive(environment_.shared())) {
      for (Lanes& own : origin) own = where(environment_.shared(), origin[0], own);
    }
    const Lanes oldest = tally_.count_use(origin.first(count), players_per_entry(team), now.round.k);
    environment_.recall_radii(oldest, origin.first(count), radius.first(count));
    const Lanes longest = environment_.longest_at(oldest);
    tally_.overdue =
        larger(tally_.overdue, where(oldest, now.round.k - oldest - longest, QueueTally::kUnchecked));
    for (std::size_t i = count; i < origin.size(); ++i) {
      copy(origin[0], origin[i]);
      copy(radius[0], radius[i]);
    }
  });
}

double feedback_bytes(const Batch& batch, const RunSpec& run) {
  const Space& space = batch.game.space();
  const auto first_team = space.players().first(team_size(batch.game));
  const double teams =
      std::max(static_cast<double>(space.players().size()) / static_cast<double>(first_team.size()),
               static_cast<double>(space.dimension()) / static_cast<double>(first_team.back().last));
  return teams * mailbox_bytes(mailbox_spec(batch, run, first_team));
}

}  // namespace nashlag
