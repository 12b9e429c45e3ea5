#include "core/formula/program.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/formula/extended.h"
#include "core/math/lane_access.h"
#include "core/math/lane_math.h"

namespace nashlag::formula {
namespace {

using Instructions = std::span<const Program::Instruction>;

struct Turn {
  std::size_t depth;
  Operation operation;
  NodeId node;
};

/// The nodes that the outputs need, with like ones side by side. Only neighbours are reordered, since the
/// values in between must fit the cache.
std::vector<Turn> schedule(const Graph& graph, std::span<const Term> outputs) {
  constexpr std::size_t kNeighbours = 1024;
  std::vector<bool> needed(graph.size());
  for (const Term& output : outputs) {
    if (!output.plain()) needed[output.node] = true;
  }
  for (auto id = static_cast<NodeId>(graph.size()); id-- > graph.inputs();) {
    if (needed[id]) needed[graph[id].a] = needed[graph[id].b] = true;
  }
  std::vector<Turn> turns;
  std::vector<std::size_t> depths(graph.size());
  for (auto id = static_cast<NodeId>(graph.inputs()); id < graph.size(); ++id) {
    if (!needed[id]) continue;
    depths[id] =
        1 + std::max({turns.size() / kNeighbours * kNeighbours, depths[graph[id].a], depths[graph[id].b]});
    turns.push_back({depths[id], graph[id].operation, id});
  }
  std::ranges::sort(turns, {},
                    [](const Turn& turn) { return std::tuple(turn.depth, turn.operation, turn.node); });
  return turns;
}

/// By node: the last turn that reads it. Inputs and outputs are read after them all.
std::vector<std::size_t> last_reads(const Graph& graph, std::span<const Turn> turns,
                                    std::span<const Term> outputs) {
  std::vector<std::size_t> last(graph.size());
  for (std::size_t t = 0; t < turns.size(); ++t)
    last[graph[turns[t].node].a] = last[graph[turns[t].node].b] = t;
  std::fill_n(last.begin(), graph.inputs(), turns.size());
  for (const Term& output : outputs) {
    if (!output.plain()) last[output.node] = turns.size();
  }
  return last;
}

/// For a function that is quicker on several values at once.
void run_together(void (*function)(LaneSpan), Instructions steps, Lanes* registers) {
  std::array<Lanes, 16> values;
  for (std::size_t first = 0; first < steps.size(); first += values.size()) {
    const std::size_t count = std::min(values.size(), steps.size() - first);
    for (std::size_t j = 0; j < count; ++j) copy(registers[steps[first + j].a], values[j]);
    function({values.data(), count});
    for (std::size_t j = 0; j < count; ++j) copy(values[j], registers[steps[first + j].out]);
  }
}

/// The usual operations get a loop each, with no choice inside it.
template <Operation... kUsual>
void run_each(Operation operation, Instructions steps, Lanes* registers) {
  const auto run = [=](Operation known) {
    for (const Program::Instruction& step : steps)
      compute(known, registers[step.a], registers[step.b], step.constant, registers[step.out]);
    return true;
  };
  ((operation == kUsual && run(kUsual)) || ... || run(operation));
}

/// Makes `watch` NaN in the lanes where one of these steps has overflowed, or a power has vanished.
void watch_range(Operation operation, Instructions steps, const Lanes* registers, Lanes& watch) {
  const bool can_vanish = operation == Operation::kExp || operation == Operation::kPower;
  for (const Program::Instruction& step : steps) {
    watch += 0 * registers[step.out];
    if (can_vanish) watch += 0 / registers[step.out];
  }
}

}  // namespace

/// A register is used again once its last reader has run, so that the work stays in the cache.
Program::Program(const Graph& graph, std::span<const Term> outputs, bool leaves_range)
    : outputs_(outputs.begin(), outputs.end()),
      registers_(static_cast<std::uint32_t>(graph.inputs())),
      leaves_range_(leaves_range) {
  const std::vector<Turn> turns = schedule(graph, outputs);
  const std::vector<std::size_t> last = last_reads(graph, turns, outputs);
  std::vector<std::uint32_t> places(graph.size());
  std::iota(places.begin(), places.begin() + registers_, 0);
  std::vector<std::uint32_t> free;
  for (std::size_t t = 0; t < turns.size(); ++t) {
    const auto [depth, operation, id] = turns[t];
    const Node& node = graph[id];
    if (last[node.a] == t) free.push_back(places[node.a]);
    if (last[node.b] == t && node.b != node.a) free.push_back(places[node.b]);
    if (free.empty()) free.push_back(registers_++);
    places[id] = free.back();
    free.pop_back();
    instructions_.push_back({places[node.a], places[node.b], places[id], node.constant});
    if (t == 0 || depth != turns[t - 1].depth || operation != turns[t - 1].operation)
      stretches_.push_back({operation, 0});
    ++stretches_.back().size;
  }
  for (Term& output : outputs_) output.node = output.plain() ? output.node : places[output.node];
}

bool Program::run(ConstLaneSpan x, std::size_t lanes, LaneSpan outputs, ConstLaneSpan further) const {
  thread_local LaneVector memory;
  if (memory.size() < registers_) memory.resize(registers_);
  Lanes watch = 0;
  vectorized([=, this, &watch, registers = memory.data()] {
    using enum Operation;
    for (std::size_t j = 0; j < x.size(); ++j) copy(x[j], registers[j]);
    for (std::size_t j = 0; j < further.size(); ++j) copy(further[j], registers[x.size() + j]);
    const Instruction* next = instructions_.data();
    for (const Stretch& stretch : stretches_) {
      const Instructions steps(std::exchange(next, next + stretch.size), stretch.size);
      if (stretch.operation == kExp || stretch.operation == kLog) {
        run_together(stretch.operation == kExp ? take_exps : take_logs, steps, registers);
      } else {
        run_each<kAdd, kScale, kMultiply, kSubtract, kShift, kDivide, kMax>(stretch.operation, steps,
                                                                            registers);
      }
      if (leaves_range_) watch_range(stretch.operation, steps, registers, watch);
    }
    for (std::size_t o = 0; o < outputs_.size(); ++o) {
      const Term& output = outputs_[o];
      output.plain() ? void(outputs[o] = output.number) : copy(registers[output.node], outputs[o]);
    }
    watch += 0 * sum_of(outputs);
  });
  bool finite = true;
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    if (watch[lane] == 0) continue;
    // No range helps play that has diverged.
    const ConstLaneSpan inputs = ConstLaneSpan(memory).first(x.size() + further.size());
    if (std::ranges::all_of(inputs, [&](const Lanes& input) { return std::isfinite(input[lane]); }))
      run_extended(inputs, lane, outputs);
    for (const Lanes& output : outputs) finite = finite && std::isfinite(output[lane]);
  }
  return finite;
}

void Program::run_extended(ConstLaneSpan x, std::size_t lane, LaneSpan outputs) const {
  std::vector<Extended> registers(registers_);
  for (std::size_t j = 0; j < x.size(); ++j) registers[j] = x[j][lane];
  const Instruction* next = instructions_.data();
  for (const Stretch& stretch : stretches_) {
    for (const Instruction& step : Instructions(std::exchange(next, next + stretch.size), stretch.size))
      registers[step.out] =
          compute_extended(stretch.operation, registers[step.a], registers[step.b], step.constant);
  }
  for (std::size_t o = 0; o < outputs_.size(); ++o) {
    if (!outputs_[o].plain()) outputs[o][lane] = registers[outputs_[o].node].as_double();
  }
}

}  // namespace nashlag::formula
