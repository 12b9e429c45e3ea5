#pragma once

#include <algorithm>

#include "core/game/objective.h"

namespace nashlag {

/// A sum of objectives, with positive weights.
class ObjectiveSum final : public Objective {
 public:
  void add(double weight, std::shared_ptr<Objective> term) { terms_.push_back({weight, std::move(term)}); }

  Lanes value(ConstLaneSpan point, LaneSpan gradient) override {
    slopes_.resize(gradient.size());
    std::ranges::fill(gradient, 0);
    Lanes sum = 0;
    for (const auto& [weight, term] : terms_) {
      sum += weight * term->value(point, slopes_);
      for (std::size_t j = 0; j < gradient.size(); ++j) gradient[j] += weight * slopes_[j];
    }
    return sum;
  }

  void values(ConstLaneSpan points, LaneSpan out) override {
    LaneVector own(out.size());
    std::ranges::fill(out, 0);
    for (const auto& [weight, term] : terms_) {
      term->values(points, own);
      for (std::size_t p = 0; p < out.size(); ++p) out[p] += weight * own[p];
    }
  }

  bool has_gradient() const override {
    return std::ranges::all_of(terms_, [](const Term& term) { return term.objective->has_gradient(); });
  }
  bool is_convex(std::size_t lane) override {
    return std::ranges::all_of(terms_, [&](const Term& term) { return term.objective->is_convex(lane); });
  }

 private:
  struct Term {
    double weight;
    std::shared_ptr<Objective> objective;
  };

  std::vector<Term> terms_;
  LaneVector slopes_;
};

}  // namespace nashlag
