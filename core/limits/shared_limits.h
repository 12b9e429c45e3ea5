#pragma once

#include <optional>

#include "core/formula/model.h"
#include "core/formula/program.h"

namespace nashlag {

/// Limits g_j(x) <= 0 that all players share. g_j is the limit's *value*: its smaller side less its larger. A
/// copy is cheap.
class SharedLimits {
 public:
  /// `list` is a game's "shared". Its formulas may use the "constants" and "define" of `names`, in which the
  /// `drifting` numbers stand. Throws `InputError`.
  SharedLimits(const Input& list, const Input& names, DriftingNumbers drifting, const Space& space);

  std::size_t size() const { return parts_->names.size(); }
  /// Of a joint action.
  std::size_t dimension() const { return parts_->dimension; }
  /// Its file, key and text.
  const std::string& name(std::size_t limit) const { return parts_->names[limit]; }
  bool is_affine() const { return parts_->is_affine; }
  bool has_kinks() const { return parts_->has_kinks; }

  /// Gives the drifting numbers these values.
  void move_to(ConstLaneSpan values) { std::ranges::copy(values.first(drifting_.size()), drifting_.begin()); }

  /// By limit.
  void values(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const {
    parts_->values.run(x, lanes, out, drifting_);
  }
  /// The gradient of the charge, prices . g(x). If this is `with_mixed_kinks`, the mixes follow the prices, and
  /// their slopes follow the gradient.
  void charge_gradient(ConstLaneSpan x, ConstLaneSpan prices, std::size_t lanes, LaneSpan out) const;
  /// The same at one point.
  std::vector<double> charge_gradient(std::span<const double> x, std::span<const double> prices) const;

  /// How many mixes it takes.
  std::size_t mixes() const { return parts_->charge.derivatives.size() - parts_->dimension; }
  /// As `formula::with_mixed_kinks`.
  std::optional<SharedLimits> with_mixed_kinks() const;

 private:
  struct Parts {
    std::vector<std::string> names;
    std::size_t dimension;
    bool is_affine, has_kinks;
    formula::Model charge;  ///< Its inputs are x, the drifting numbers and the prices.
    formula::Program values, gradient;
  };

  std::shared_ptr<const Parts> parts_;
  LaneVector drifting_;
};

}  // namespace nashlag
