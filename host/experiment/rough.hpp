// Rough fits to measurements, for default end times and for planning. Defaults are part of a run's
// identity, so these cannot be changed without keeping the old values for older folders.
#pragma once

#include <cstdint>

#include "eastsim/core/rules/facilitation_rule.hpp"

namespace eastsim {

/// Of the East chain.
double rough_relaxation_time(double eps);
/// The same down to eps = 0.015, and too high in the cold, which engines that take it cannot reach.
double warm_relaxation_time(double eps);
double rough_passage_time(double eps, double distance);

/// The time in which most spins flip, under any other rule.
double rough_relaxation_time(double eps, const core::Rule& rule, std::uint32_t dimension);

}  // namespace eastsim
