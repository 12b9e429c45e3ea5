#include "core/learning/suitability.h"

#include <fmt/format.h>

#include <cmath>

namespace nashlag {
namespace {

std::string objection_for_player(const MethodType& type, const MethodSettings& settings, const Set& set,
                                 std::span<const double> start, double first_radius) {
  if (settings.mirror == Mirror::kEntropic) {
    if (set.type() != "simplex")
      return fmt::format("the entropic mirror needs a simplex, not a {}", set.type());
    if (!(set.depth(start) > 0)) return "the entropic mirror needs a start strictly inside the simplex";
  }
  if (type.objection) {
    std::string objection = type.objection(set, start);
    if (!objection.empty()) return objection;
  }
  if (type.radius && first_radius > set.inner_ball().radius * (1 + 1e-14)) {
    return fmt::format(
        "the first radius, {:.6g}, exceeds the radius of the inner ball, {:.6g}, so play would leave the set; "
        "lower radius.scale, raise radius.offset or set radius.max",
        first_radius, set.inner_ball().radius);
  }
  return {};
}

}  // namespace

std::string objection_to(const MethodType& type, const MethodSettings& settings, const Set& set,
                         std::span<const double> start, std::size_t player) {
  const Schedule& radius = settings.radius;
  const double first_radius = std::min(radius.max, radius.scale / std::pow(1 + radius.offset, radius.exponent));
  const std::string objection = objection_for_player(type, settings, set, start, first_radius);
  return objection.empty() ? "" : fmt::format("{} cannot run for player {}: {}", type.name, player, objection);
}

Conditions& Conditions::above(const std::string& text, double left, double right) {
  if (!(left > right + 1e-12))
    unmet_.push_back(fmt::format("needs {} (here {:.10g} against {:.10g})", text, left, right));
  return *this;
}

Conditions& Conditions::holds(const std::string& text, bool satisfied) {
  if (!satisfied) unmet_.push_back("needs " + text);
  return *this;
}

}  // namespace nashlag
