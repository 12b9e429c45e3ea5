#include "core/drift/coefficient_map.h"

#include <cmath>

namespace nashlag {
namespace {

/// Number p grows by p + 1 times this share, so a coefficient's change tells whose multiple it is.
constexpr double kMark = 0x1p-36;

std::vector<double*> coefficients_of(AdjustableGame& game) {
  std::vector<double*> all;
  for (const std::span<double> part : game.coefficients()) {
    for (double& coefficient : part) all.push_back(&coefficient);
  }
  return all;
}

std::shared_ptr<AdjustableGame> adjustable_at(const CoefficientMap::Make& make,
                                              std::span<const double> values) {
  try {
    const auto game = std::dynamic_pointer_cast<const AdjustableGame>(make(values));
    return game ? game->copy() : nullptr;
  } catch (const InputError&) {
    return nullptr;
  }
}

}  // namespace

std::optional<CoefficientMap> CoefficientMap::find(const Make& make, std::vector<double> values) {
  const std::shared_ptr<AdjustableGame> game = adjustable_at(make, values);
  std::vector<double> marked = values;
  for (std::size_t p = 0; p < marked.size(); ++p) marked[p] *= 1 + static_cast<double>(p + 1) * kMark;
  const std::shared_ptr<AdjustableGame> other = game ? adjustable_at(make, marked) : nullptr;
  if (!other) return std::nullopt;
  const std::vector<double*> before = coefficients_of(*game);
  const std::vector<double*> after = coefficients_of(*other);
  if (before.size() != after.size()) return std::nullopt;
  CoefficientMap map;
  map.game_ = game;
  for (std::size_t c = 0; c < before.size(); ++c) {
    if (*after[c] == *before[c]) continue;
    const double marks = std::round((*after[c] / *before[c] - 1) / kMark);
    if (!(marks >= 1 && marks <= static_cast<double>(values.size()))) return std::nullopt;
    const auto number = static_cast<std::size_t>(marks) - 1;
    map.links_.push_back({c, number, *before[c] / values[number]});
  }
  return map;
}

CoefficientMap::Adjusted::Adjusted(const CoefficientMap& map) : map_(map), game_(map.game_->copy()) {
  const std::vector<double*> all = coefficients_of(*game_);
  for (const Link& link : map.links_) targets_.push_back(all[link.coefficient]);
}

void CoefficientMap::Adjusted::move_to(ConstLaneSpan values, std::size_t lane) {
  for (std::size_t l = 0; l < targets_.size(); ++l)
    *targets_[l] = map_.links_[l].factor * values[map_.links_[l].number][lane];
  game_->refresh();
}

}  // namespace nashlag
