#include <map>
#include <numeric>
#include <set>

#include "core/feedback/queue.h"
#include "core/math/lane_access.h"
#include "core/random/streams.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

Study delay_study(const std::string& delay, const std::string& iterations) {
  return study_of(R"({"game": "cournot10.json", "methods": [{"type": "rpg"}]})",
                  {"delays=[" + delay + "]", "iterations=" + iterations});
}

Numbers delays_of(const std::string& delay, const std::string& iterations) {
  Numbers delays;
  for (const TraceStep& step : trace_of(delay_study(delay, iterations)))
    delays.insert(delays.end(), step.delay.begin(), step.delay.end());
  return delays;
}

double share_above(const Numbers& delays, double level) {
  return static_cast<double>(std::count_if(delays.begin(), delays.end(), [=](double d) { return d > level; })) /
         static_cast<double>(delays.size());
}

TEST_CASE("delays follow their laws") {
  CHECK(delays_of(R"({"type": "power", "scale": 5, "exponent": 0.5})", "49").back() == 35);
  CHECK(std::abs(share_above(delays_of(R"({"type": "uniform", "max": 10})", "3000"), 7.5) - 0.25) < 0.01);
  CHECK(std::abs(share_above(delays_of(R"({"type": "geometric", "mean": 3})", "3000"), 1) - 0.5625) < 0.01);
  CHECK(std::abs(share_above(delays_of(R"({"type": "pareto", "scale": 2, "shape": 0.5})", "3000"), 30) - 0.25) <
        0.01);
  CHECK(std::abs(share_above(delays_of(R"({"type": "measured", "values": [9, 1, 1, 1]})", "3000"), 8) - 0.25) <
        0.01);
  CHECK(std::abs(share_above(delays_of(R"({"type": "none", "loss": 0.3})", "3000"), 1e300) - 0.3) < 0.01);
}

TEST_CASE("Lemma 3 holds on random delays, and the run's statistics are those of its trace") {
  Sequence random(7, Purpose::kInstance);
  for (int trial = 0; trial < 30; ++trial) {
    const double scale = random.uniform(0, 40);
    const double exponent = trial % 2 == 0 ? 0 : random.uniform(0, 0.7);
    const Study study =
        delay_study(fmt::format(R"({{"type": "power", "scale": {}, "exponent": {}, "heterogeneous": {}}})",
                                scale, exponent, trial % 4 != 1),
                    "3000");
    const auto bound = [&](double k) { return std::ceil(scale * std::pow(k, exponent)); };
    Numbers idle(10);
    double excess = -HUGE_VAL;
    double overdue = -HUGE_VAL;
    double ages = 0;
    double applied = 0;
    for (const TraceStep& step : trace_of(study)) {
      for (std::size_t i = 0; i < idle.size(); ++i) {
        if (step.used[i] == 0) {
          excess = std::max(excess, ++idle[i] - bound(step.k) - 1);
          continue;
        }
        overdue = std::max(overdue, step.k - step.used[i] - bound(step.used[i]));
        ages += step.k - step.used[i];
        ++applied;
      }
    }
    CAPTURE(trial);
    CHECK(excess <= 0);
    CHECK(overdue <= 0);
    const RunResult run = run_batch(study.batch_of(std::vector<std::size_t>{0}))[0];
    CHECK(largest_gap(
              {run.last("idle_excess"), run.last("overdue"), run.last("staleness"), run.last("idle_share")},
              {excess, overdue, ages / applied, 1 - applied / 30'000}) < 1e-9);
  }
}

TEST_CASE("geometric and pareto delays are their quantiles, to rounding") {
  const Numbers shares = delays_of(R"({"type": "uniform", "max": 1})", "300");
  const Numbers geometric = delays_of(R"({"type": "geometric", "mean": 700})", "300");
  const Numbers pareto = delays_of(R"({"type": "pareto", "scale": 3, "shape": 0.2})", "300");
  double error = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const double exact = 3 * (std::pow(1 - shares[i], -5) - 1);
    error = std::max({error, std::abs(pareto[i] - exact) / (3 + exact),
                      std::abs(geometric[i] - std::floor(-std::log(1 - shares[i]) / std::log1p(1.0 / 700)))});
  }
  CHECK(error < 1e-13);
}

/// By iteration and player: the origins that are applied, from the policy's own words.
std::vector<std::vector<Numbers>> by_the_rules(const std::vector<Numbers>& ready, FeedbackPolicy policy) {
  std::vector<std::vector<Numbers>> applied(ready.size(), std::vector<Numbers>(ready[0].size()));
  for (std::size_t i = 0; i < ready[0].size(); ++i) {
    std::multimap<double, double> in_flight;
    std::set<double> waiting;
    for (std::size_t k = 1; k < ready.size(); ++k) {
      in_flight.emplace(ready[k][i], k);
      for (auto [at, end] = in_flight.equal_range(static_cast<double>(k)); at != end; ++at)
        waiting.insert(at->second);
      if (waiting.empty()) continue;
      const auto first = policy == FeedbackPolicy::kLatest ? std::prev(waiting.end()) : waiting.begin();
      const auto last = policy == FeedbackPolicy::kOldest ? std::next(first) : waiting.end();
      applied[k][i].assign(first, last);
      if (policy != FeedbackPolicy::kLatest) waiting.erase(first, last);
    }
  }
  return applied;
}

/// The same from a queue's `spec.lane`, while its other lanes get everything at once. An origin whose cost or
/// note is not the one sent comes back negative.
std::vector<std::vector<Numbers>> by_queue(const std::vector<Numbers>& ready, const QueueSpec& spec) {
  const auto queue = make_queue(spec);
  std::vector<std::vector<Numbers>> applied(ready.size(), std::vector<Numbers>(spec.players.size()));
  for (std::uint32_t k = 1; k < ready.size(); ++k) {
    LaneVector cost = zero_lanes(spec.players.size());
    LaneVector note = zero_lanes(spec.note_size());
    LaneVector when(cost.size(), Lanes(k));
    write_lane(ready[k].data(), spec.lane, when);
    for (std::size_t i = 0; i < cost.size(); ++i) cost[i][spec.lane] = k + 0.125 * static_cast<double>(i);
    for (std::size_t j = 0; j < note.size(); ++j) note[j][spec.lane] = k - 0.125 * static_cast<double>(j);
    queue->send({k, when, cost, note});
    for (bool first = true, more = true; more; first = false) {
      LaneVector origin = zero_lanes(cost.size());
      more = first ? queue->receive(k, {origin, cost, note}) : queue->receive_more(k, {origin, cost, note});
      for (const Slice& i : spec.players) {
        const double from = origin[i.index][spec.lane];
        bool whole = cost[i.index][spec.lane] == from + 0.125 * static_cast<double>(i.index);
        for (std::size_t j = i.first; j < i.last && spec.has_note; ++j)
          whole = whole && note[j][spec.lane] == from - 0.125 * static_cast<double>(j);
        if (from > 0) applied[k][i.index].push_back(whole ? from : -from);
      }
    }
  }
  return applied;
}

TEST_CASE("a calendar delivers each cost and note when its policy says, also from beyond its near pages") {
  const std::array players = {Slice{0, 0, 1}, Slice{1, 1, 4}, Slice{2, 4, 6}, Slice{3, 6, 7}};
  // The delay only sizes the calendar. This one is far shorter than those below.
  const Delay expected{.scale = 100, .spread = Delay::Spread::kUniform};
  Sequence random(8, Purpose::kDelay);
  std::vector<Numbers> ready(4000);
  for (std::size_t at = 0; at < ready.size(); ++at) {
    const auto k = static_cast<double>(at);
    const double heavy = random.uniform() < 0.1 ? HUGE_VAL : std::pow(random.uniform(), -2) - 1;
    const double in_bursts = 700 * std::ceil(k / 700);
    ready[at] = {k + std::floor(random.uniform(0, 900)), k + std::floor(heavy), in_bursts, k};
  }
  for (const FeedbackPolicy policy : {FeedbackPolicy::kOldest, FeedbackPolicy::kAll, FeedbackPolicy::kLatest}) {
    for (const bool has_note : {false, true}) {
      CAPTURE(policy, has_note);
      CHECK((by_queue(ready, {expected, policy, 3999, players, has_note, 5}) == by_the_rules(ready, policy)));
    }
  }
}

TEST_CASE("a batch queue delivers each cost and note oldest first, from no delay to the longest") {
  const std::array players = {Slice{0, 0, 1}, Slice{1, 1, 4}, Slice{2, 4, 6}, Slice{3, 6, 7}, Slice{4, 7, 8}};
  Sequence random(9, Purpose::kDelay);
  for (const double longest : {0, 1, 63, 255, 700, 5000}) {
    std::vector<Numbers> ready(3000);
    for (std::size_t at = 0; at < ready.size(); ++at) {
      const auto k = static_cast<double>(at);
      const auto any = [&] { return k + std::floor(random.uniform(0, longest + 1)); };
      const double in_bursts = (longest + 1) * std::ceil(k / (longest + 1));
      ready[at] = {any(), random.uniform() < 0.3 ? HUGE_VAL : any(), in_bursts, k + longest,
                   random.uniform() < 0.5 ? k : k + longest};
    }
    const Delay bound{.scale = longest, .spread = Delay::Spread::kUniform};
    for (const auto& [has_note, lane] : {std::pair<bool, std::size_t>(false, 0), {true, 5}}) {
      const QueueSpec spec = {bound, FeedbackPolicy::kOldest, 2999, players, has_note, lane, kLanes};
      CAPTURE(longest, has_note);
      REQUIRE(serves_whole_batch(spec));
      CHECK((by_queue(ready, spec) == by_the_rules(ready, spec.policy)));
    }
  }
}

TEST_CASE("whatever the delay and policy, a cell's full batch has the bits of its runs alone") {
  const std::string study_text = R"({"game": "cournot10.json", "seeds": 8, "iterations": 600,
    "methods": [{"type": "rpg", "feedback": "oldest"}, {"type": "gold", "feedback": "all"}, {"type": "rpg-tracking"}, {"type": "orthogonal"}],
    "delays": [{"type": "uniform", "max": 90, "loss": 0.2}, {"type": "geometric", "mean": 9},
               {"type": "pareto", "scale": 2, "shape": 0.6}, {"type": "none", "loss": 0.5},
               {"type": "power", "scale": 5, "exponent": 0.5, "heterogeneous": true}]})";
  const Study study = study_of(study_text);
  std::vector<std::size_t> runs(kLanes);
  for (std::size_t first = 0; first < study.plan.run_count(); first += kLanes) {
    std::iota(runs.begin(), runs.end(), first);
    const std::size_t lane = first / kLanes % kLanes;
    CAPTURE(first);
    CHECK((bytes_of(run_batch(study.batch_of(runs))[lane]) ==
           bytes_of(run_batch(study.batch_of({&runs[lane], 1}))[0])));
  }
}

TEST_CASE("long delays take no room for directions, and heavy tails only for what is in flight") {
  const auto batch_bytes = [](const std::string& delay, const auto& bytes_of_batch) {
    const Study study = study_of(R"({"game": "thermal20.json", "methods": [{"type": "rpg"}], "seeds": 8})",
                                 {"delays=[" + delay + "]", "iterations=1e6"});
    return bytes_of_batch(study.batch_of(std::vector<std::size_t>{0, 1, 2, 3, 4, 5, 6, 7}));
  };
  CHECK(batch_bytes(R"({"type": "power", "scale": 5, "exponent": 0.5})", workspace_bytes) > 5000 * 80 * 64);
  CHECK(batch_bytes(R"({"type": "power", "scale": 5, "exponent": 0.99})", workspace_bytes) < 2e6);
  CHECK(batch_bytes(R"({"type": "pareto", "scale": 100, "shape": 1.5})",
                    [](const Batch& batch) { return feedback_bytes(batch, batch.runs[0]); }) < 3e7);
}

TEST_CASE("room for feedback follows what is in flight, whatever the horizon or the loss") {
  const auto bytes = [](const std::string& delay, const std::string& iterations) {
    const Study study = delay_study(delay, iterations);
    const Batch batch = study.batch_of(std::vector<std::size_t>{0});
    return feedback_bytes(batch, batch.runs[0]);
  };
  for (const std::string delay :
       {R"({"type": "uniform", "max": 1000, "loss": 0.5})", R"({"type": "constant", "value": 50})"}) {
    CHECK(bytes(delay, "1e9") == bytes(delay, "1e5"));
  }
  CHECK(bytes(R"({"type": "constant", "value": 1e15})", "1e9") < 1e4);
}

}  // namespace
}  // namespace nashlag::test
