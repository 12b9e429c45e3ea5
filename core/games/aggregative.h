// In an aggregative game, a player meets the others only through the totals of all actions.
#pragma once

#include "core/game/smooth_objective.h"
#include "core/math/lane_access.h"
#include "nashlag/space.h"

namespace nashlag {

/// A player's cost is the sum over its coordinates of `term(player, coordinate, x, total)`, which gives this.
struct AggregativeTerm {
  Lanes cost;
  Lanes slope;        ///< In x, which moves the total too. The cost is convex in it.
  Lanes externality;  ///< The slope in the total alone.
};

template <class Term>
std::unique_ptr<Objective> aggregative_social_cost(const Space& space, bool convex, Term term) {
  return smooth_objective(convex, [size = space.players()[0].size(), term](ConstLaneSpan x, LaneSpan gradient) {
    Lanes cost = 0;
    for (std::size_t s = 0; s < size; ++s) {
      Lanes total = 0;
      Lanes externalities = 0;
      for (std::size_t j = s; j < x.size(); j += size) total += x[j];
      for (std::size_t j = s; j < x.size(); j += size) {
        const AggregativeTerm part = term(j / size, s, x[j], total);
        cost += part.cost;
        externalities += part.externality;
        gradient[j] = part.slope - part.externality;
      }
      for (std::size_t j = s; j < x.size(); j += size) gradient[j] += externalities;
    }
    return cost;
  });
}

template <class Term>
std::unique_ptr<Deviations> aggregative_deviations(const Space& space, const Profiles& profiles, Term term) {
  class Aggregative final : public Deviations {
   public:
    Aggregative(std::size_t size, const Profiles& around, Term given)
        : profiles_(around), term_(given), totals_(zero_lanes(around.joints.size() * size)) {
      for (std::size_t s = 0; s < around.joints.size(); ++s) {
        for (std::size_t j = 0; j < around.joints[s].size(); ++j)
          totals_[s * size + j % size] += around.joints[s][j];
      }
    }

    std::unique_ptr<Objective> own_cost(const Slice& i) override {
      return smooth_objective(true, [this, i](ConstLaneSpan y, LaneSpan gradient) {
        Lanes cost = 0;
        for (std::size_t j = 0; j < y.size(); ++j) {
          gradient[j] = 0;
          for (std::size_t s = 0; s < profiles_.joints.size(); ++s) {
            const Lanes others = totals_[s * y.size() + j] - profiles_.joints[s][i.first + j];
            const AggregativeTerm part = term_(i.index, j, y[j], others + y[j]);
            cost += profiles_.weights[s] * part.cost;
            gradient[j] += profiles_.weights[s] * part.slope;
          }
        }
        return cost;
      });
    }

   private:
    const Profiles& profiles_;
    Term term_;
    LaneVector totals_;  ///< By profile, then coordinate.
  };
  return std::make_unique<Aggregative>(space.players()[0].size(), profiles, term);
}

}  // namespace nashlag
