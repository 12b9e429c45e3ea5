#pragma once

#include "core/formula/model.h"

namespace nashlag::formula {

/// On a kink of abs, min or max, a slope may be any mix of both sides. This model has one more player, with a
/// coordinate in [0, 1] for each kink, who picks the mix and gains by picking the side that holds. So its
/// equilibria are stationary points even where they lie on kinks. None if there is no kink.
std::optional<Model> with_mixed_kinks(const Model& model);

}  // namespace nashlag::formula
