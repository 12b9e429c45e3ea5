#pragma once

#include "experiments/plan/claim.h"
#include "experiments/summary/statistics.h"

namespace nashlag {

enum class Verdict { kHolds, kFails, kInconclusive };

inline std::string_view name_of(Verdict verdict) {
  return std::array{"holds", "fails", "inconclusive"}[static_cast<std::size_t>(verdict)];
}

inline bool wants_more(const Rule& rule) { return rule.kind == Rule::kAbove || rule.kind == Rule::kAtLeast; }
bool obeys(double value, const Rule& rule);

/// It holds if the whole interval obeys the rule, and fails if no part does. An end that is NaN could be
/// anywhere.
Verdict verdict_on(const Estimate& estimate, const Rule& rule);

/// Whether `a` is further from obeying the rule than `b`. NaN is the furthest.
bool is_worse(double a, double b, const Rule& rule);

/// One estimate for "both of these obey": it holds only if each does, and fails if one does.
Estimate worse_of(const Estimate& a, const Estimate& b, const Rule& rule);

}  // namespace nashlag
