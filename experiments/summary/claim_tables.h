#pragma once

#include "experiments/summary/answer.h"

namespace nashlag {

/// Empty for a claim that is not about single cells.
std::string describe_case(const Case& one, const Claim& claim, const VaryingFields& names);

/// Whether an infinite value of the claim stands for a target that was never reached.
bool says_never(const Claim& claim);

std::string claims_csv(const Answer& answer);
/// Empty if no claim speaks of several games.
std::string claims_by_game_csv(const Answer& answer);

}  // namespace nashlag
