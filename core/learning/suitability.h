#pragma once

#include <span>
#include <string>
#include <vector>

#include "nashlag/method.h"

namespace nashlag {

/// Why the method cannot run for that player, on its set and from its start, naming both; empty if it can.
std::string objection_to(const MethodType& type, const MethodSettings& settings, const Set& set,
                         std::span<const double> start, std::size_t player);

/// Collects the conditions of a theorem that fail. Sums of exponents are compared as decimals.
class Conditions {
 public:
  Conditions& above(const std::string& text, double left, double right);
  Conditions& holds(const std::string& text, bool satisfied);
  const std::vector<std::string>& unmet() const { return unmet_; }

 private:
  std::vector<std::string> unmet_;
};

}  // namespace nashlag
