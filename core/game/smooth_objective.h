#pragma once

#include "core/game/objective.h"

namespace nashlag {

/// From a function of a point and a gradient, which returns the value and always writes the gradient.
template <class Function>
std::unique_ptr<Objective> smooth_objective(bool convex, Function function) {
  class Smooth final : public Objective {
   public:
    Smooth(bool known_convex, Function given) : convex_(known_convex), function_(std::move(given)) {}

    bool is_convex(std::size_t /*lane*/) override { return convex_; }

    Lanes value(ConstLaneSpan point, LaneSpan gradient) override {
      if (gradient.empty()) unwanted_.resize(point.size());
      Lanes result;
      vectorized([&] { result = function_(point, gradient.empty() ? LaneSpan(unwanted_) : gradient); });
      return result;
    }

   private:
    bool convex_;
    Function function_;
    LaneVector unwanted_;
  };
  return std::make_unique<Smooth>(convex, std::move(function));
}

}  // namespace nashlag
