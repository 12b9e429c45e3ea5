#include "core/formula/objectives.h"

#include "core/formula/convexity.h"
#include "core/formula/enclosure.h"
#include "core/math/lane_access.h"

namespace nashlag::formula {
namespace {

/// In `Lanes`: the contexts that are held at once, unless one player's take more.
constexpr std::size_t kMaxHeldContexts = 1 << 18;

/// The values of an `OwnCost`'s context, one row for each weight.
struct Contexts {
  std::vector<double> weights;
  LaneVector rows = {};
};

class FormulaObjective final : public Objective {
 public:
  FormulaObjective(std::shared_ptr<const OwnCost> cost, std::span<const SetPtr> sets, Contexts contexts,
                   std::size_t lanes)
      : cost_(std::move(cost)),
        sets_(sets),
        contexts_(std::move(contexts)),
        lanes_(lanes),
        inputs_(cost_->graph.inputs()),
        outputs_(cost_->outputs.size()),
        ranges_(cost_->graph.size()) {}

  Lanes value(ConstLaneSpan point, LaneSpan gradient) override {
    const Program& program = gradient.empty() ? cost_->value : cost_->with_gradient;
    std::ranges::copy(point, inputs_.begin());
    std::ranges::fill(gradient, 0);
    Lanes mean = 0;
    for (std::size_t s = 0; s < contexts_.weights.size(); ++s) {
      std::ranges::copy(row(s), inputs_.data() + point.size());
      program.run(inputs_, lanes_, outputs_);
      mean += contexts_.weights[s] * outputs_[0];
      for (std::size_t j = 0; j < gradient.size(); ++j) gradient[j] += contexts_.weights[s] * outputs_[1 + j];
    }
    return mean;
  }

  bool is_convex(std::size_t lane) override {
    Interval* next = ranges_.data();
    for (const SetPtr& set : sets_) {
      const auto& [lower, upper] = set->bounding_box();
      for (std::size_t j = 0; j < lower.size(); ++j) *next++ = {lower[j], upper[j]};
    }
    std::fill_n(next, cost_->context.size(), Interval{HUGE_VAL, -HUGE_VAL});
    for (std::size_t s = 0; s < contexts_.weights.size(); ++s) {
      for (std::size_t c = 0; c < cost_->context.size(); ++c)
        next[c] = {std::min(next[c].low, row(s)[c][lane]), std::max(next[c].high, row(s)[c][lane])};
    }
    enclose_nodes(cost_->graph, cost_->graph.inputs(), cost_->value_end, ranges_);
    return is_provably_convex(*cost_, ranges_);
  }

  std::size_t enclosure_work() const override {
    return contexts_.weights.size() * (cost_->graph.size() + cost_->value_end);
  }

  Enclosure enclose(std::size_t lane, std::span<const Interval> box) override {
    const Graph& graph = cost_->graph;
    Enclosure sum{exactly(0), exactly(0), std::vector(box.size(), exactly(0))};
    bool defined = true;
    for (std::size_t s = 0; s < contexts_.weights.size(); ++s) {
      const auto add = [&, weight = exactly(contexts_.weights[s])](Interval& to, std::size_t output) {
        to = to + weight * range_of(cost_->outputs[output], ranges_);
      };
      std::ranges::transform(row(s), ranges_.data() + box.size(),
                             [&](const Lanes& c) { return exactly(c[lane]); });
      std::ranges::transform(box, ranges_.data(), [](const Interval& side) { return exactly(side.middle()); });
      if (!enclose_nodes(graph, graph.inputs(), cost_->value_end, ranges_)) sum.at_middle = kWholeLine;
      add(sum.at_middle, 0);
      std::ranges::copy(box, ranges_.data());
      defined = enclose_nodes(graph, graph.inputs(), cost_->value_end, ranges_) && defined;
      add(sum.value, 0);
      if (!defined) continue;
      enclose_nodes(graph, cost_->value_end, graph.size(), ranges_);
      for (std::size_t j = 0; j < box.size(); ++j) add(sum.gradient[j], 1 + j);
    }
    if (!defined) sum.gradient.clear();
    return sum;
  }

 private:
  ConstLaneSpan row(std::size_t s) const {
    return ConstLaneSpan(contexts_.rows).subspan(s * cost_->context.size(), cost_->context.size());
  }

  std::shared_ptr<const OwnCost> cost_;
  std::span<const SetPtr> sets_;
  Contexts contexts_;
  std::size_t lanes_;
  LaneVector inputs_, outputs_;
  std::vector<Interval> ranges_;  ///< By node.
};

class FormulaDeviations final : public Deviations {
 public:
  FormulaDeviations(const OwnCosts& costs, const Space& space, const Profiles& profiles)
      : costs_(costs), space_(space), profiles_(profiles) {}

  std::unique_ptr<Objective> own_cost(const Slice& player) override {
    if (player.index < next_ || player.index >= first_ + held_.size()) gather_from(player.index);
    next_ = player.index + 1;
    return std::make_unique<FormulaObjective>(costs_.by_player[player.index],
                                              std::span(space_.sets()).subspan(player.index, 1),
                                              std::move(held_[player.index - first_]), profiles_.lanes);
  }

 private:
  /// One pass over the profiles serves as many of the next players as there is room for.
  void gather_from(std::size_t player) {
    first_ = player;
    held_.clear();
    std::size_t skipped = 0;
    std::size_t total = 0;
    for (std::size_t i = 0, size = 0; i < costs_.by_player.size(); ++i) {
      const OwnCost& cost = *costs_.by_player[i];
      total += cost.context.size();
      if (i < player) skipped = total;
      if (i < player || size > kMaxHeldContexts) continue;
      Contexts& own =
          held_.emplace_back(Contexts{cost.is_affine_in_context ? std::vector{1.0} : profiles_.weights});
      own.rows = zero_lanes(own.weights.size() * cost.context.size());
      size += own.rows.size();
    }
    LaneVector all(total);
    for (std::size_t s = 0; s < profiles_.joints.size(); ++s) {
      costs_.contexts.run(profiles_.joints[s], profiles_.lanes, all);
      const Lanes* next = all.data() + skipped;
      for (std::size_t h = 0; h < held_.size(); ++h) {
        const OwnCost& cost = *costs_.by_player[player + h];
        const double weight = cost.is_affine_in_context ? profiles_.weights[s] : 1;
        Lanes* const row = held_[h].rows.data() + (cost.is_affine_in_context ? 0 : s * cost.context.size());
        for (std::size_t c = 0; c < cost.context.size(); ++c) row[c] += weight * *next++;
      }
    }
  }

  const OwnCosts& costs_;
  const Space& space_;
  const Profiles& profiles_;
  std::vector<Contexts> held_;
  std::size_t first_ = 0;  ///< The player of the first that is held.
  std::size_t next_ = 0;   ///< The contexts of those before it are handed out.
};

}  // namespace

std::optional<OwnCosts> own_costs_of(const Model& model, const Space& space) {
  std::vector<std::shared_ptr<const OwnCost>> costs;
  std::vector<Term> contexts;
  std::size_t size = 0;
  try {
    for (const Slice& i : space.players()) {
      costs.push_back(std::make_shared<const OwnCost>(
          own_cost_of(model.graph, model.costs[i.index], i.first, i.last, model.leaves_range)));
      for (const NodeId id : costs.back()->context) contexts.push_back({0, id});
      if ((size += costs.back()->graph.size()) > 4 * kMaxOperations) return std::nullopt;
    }
  } catch (const TooLarge&) {
    return std::nullopt;
  }
  return OwnCosts{std::move(costs), Program(model.graph, contexts)};
}

std::unique_ptr<Deviations> deviations_of(const OwnCosts& costs, const Space& space, const Profiles& profiles) {
  return std::make_unique<FormulaDeviations>(costs, space, profiles);
}

std::unique_ptr<Objective> social_cost_of(const Model& model, const Space& space) {
  try {
    Graph graph = model.graph;
    Term sum;
    for (const Term& cost : model.costs) sum = graph.add(sum, cost);
    return std::make_unique<FormulaObjective>(
        std::make_shared<const OwnCost>(own_cost_of(graph, sum, 0, graph.inputs(), model.leaves_range)),
        space.sets(), Contexts{{1}}, 1);
  } catch (const TooLarge&) {
    return nullptr;
  }
}

}  // namespace nashlag::formula
