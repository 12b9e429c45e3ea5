#pragma once

#include <set>
#include <vector>

#include "core/learning/contract_check.h"
#include "core/methods/orthogonal/orthogonal.h"
#include "core/methods/robust/robust.h"
#include "core/methods/rpg.h"
#include "nashlag/method.h"

namespace nashlag {

MethodType gold_type();
MethodType omd_type();
MethodType rmd_type();
MethodType two_point_type();
MethodType barrier_type();
MethodType first_order_type();
MethodType exp3_type();
MethodType tsallis_inf_type();
MethodType extremum_seeking_type();
MethodType spsa_type();
MethodType gaussian_type();

/// The tests hold these to the contract, so their runs skip its checks. A new method does not belong here.
inline const std::set<std::string> kVettedMethods = {
    "rpg",         "gold",         "rpg-tracking", "omd",  "rmd",         "two-point",        "barrier",
    "first-order", "rpg-anchored", "orthogonal",   "exp3", "tsallis-inf", "extremum-seeking", "spsa",
    "gaussian",    "robust"};

inline std::vector<MethodType> builtin_methods() {
  std::vector<MethodType> types = {
      rpg_type(),       gold_type(),        rpg_tracking_type(),     omd_type(),          rmd_type(),
      two_point_type(), barrier_type(),     first_order_type(),      rpg_anchored_type(), orthogonal_type(),
      exp3_type(),      tsallis_inf_type(), extremum_seeking_type(), spsa_type(),         gaussian_type(),
      robust_type()};
  for (MethodType& type : types) {
    if (kVettedMethods.contains(type.name)) type = vetted(std::move(type));
  }
  return types;
}

}  // namespace nashlag
