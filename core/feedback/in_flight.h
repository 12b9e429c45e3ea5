// How much feedback a delay holds back in a run, in iterations. Each is an upper estimate.
#pragma once

#include <cstdint>

#include "core/feedback/delay.h"

namespace nashlag {

/// The longest delay that any player can meet, or the whole run if that is shorter.
double longest_delay(const Delay& delay, std::uint32_t iterations);

/// Of the costs of one player that will still arrive.
double in_flight(const Delay& delay, std::uint32_t iterations);

/// By which one player's costs overtake each other.
double disorder_of(const Delay& delay, std::uint32_t iterations);

/// How far back the values of a schedule are worth remembering. What is older is worked out again, which is
/// slow only if each player needs its own.
std::size_t iterations_remembered(std::span<const Delay* const> delays, std::uint32_t iterations);

}  // namespace nashlag
