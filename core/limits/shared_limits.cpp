#include "core/limits/shared_limits.h"

#include "core/formula/derivatives.h"
#include "core/formula/kinks.h"
#include "core/math/lane_access.h"

namespace nashlag {

SharedLimits::SharedLimits(const Input& list, const Input& names, DriftingNumbers drifting,
                           const Space& space) {
  formula::LimitFormulas read = formula::read_limits(list, names, space, drifting);
  const std::size_t n = space.dimension();
  formula::Model charge{std::move(read.graph)};
  formula::Graph& graph = charge.graph;
  try {
    formula::Term sum;
    for (std::size_t j = 0; j < read.values.size(); ++j)
      sum = graph.add(
          sum, graph.multiply({0, static_cast<formula::NodeId>(n + drifting.size() + j)}, read.values[j]));
    charge.derivatives = formula::derivatives_of(graph, sum, 0, n);
  } catch (const formula::TooLarge& fault) {
    list.reject(fault.what());
  }
  const formula::NodeList varying = graph.dependents(charge.derivatives, 0, n);
  const bool has_kinks = std::ranges::any_of(
      varying, [&](formula::NodeId id) { return graph[id].operation == formula::Operation::kStep; });
  formula::Program values(graph, read.values);
  formula::Program gradient(graph, charge.derivatives);
  parts_ = std::make_shared<const Parts>(Parts{std::move(read.names), n, varying.empty(), has_kinks,
                                               std::move(charge), std::move(values), std::move(gradient)});
  for (const Value* number : drifting) drifting_.emplace_back(number->number);
}

void SharedLimits::charge_gradient(ConstLaneSpan x, ConstLaneSpan prices, std::size_t lanes,
                                   LaneSpan out) const {
  thread_local LaneVector further;
  further.assign(drifting_.begin(), drifting_.end());
  further.insert(further.end(), prices.begin(), prices.end());
  parts_->gradient.run(x, lanes, out, further);
}

std::vector<double> SharedLimits::charge_gradient(std::span<const double> x,
                                                  std::span<const double> prices) const {
  LaneVector slopes(x.size());
  charge_gradient(in_every_lane(x), in_every_lane(prices), 1, slopes);
  return lane_of(slopes, 0);
}

std::optional<SharedLimits> SharedLimits::with_mixed_kinks() const {
  formula::Model whole = parts_->charge;
  whole.derivatives.resize(whole.graph.inputs());
  std::optional<formula::Model> mixed = formula::with_mixed_kinks(whole);
  if (!mixed) return std::nullopt;
  const auto first = mixed->derivatives.begin();
  mixed->derivatives.erase(first + static_cast<std::ptrdiff_t>(parts_->dimension),
                           first + static_cast<std::ptrdiff_t>(whole.graph.inputs()));
  formula::Program gradient(mixed->graph, mixed->derivatives);
  SharedLimits limits = *this;
  limits.parts_ = std::make_shared<const Parts>(Parts{parts_->names, parts_->dimension, false, false,
                                                      std::move(*mixed), parts_->values, std::move(gradient)});
  return limits;
}

}  // namespace nashlag
