// Rough fits to measurements, for default end times and for planning. Defaults are part of a run's
// identity, so these cannot be changed without keeping the old values for older folders.
#pragma once

#include <cstdint>

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// Of the East chain.
double rough_relaxation_time(double eps);
/// The same down to eps = 0.015, and too high in the cold, which engines that take it cannot reach.
double warm_relaxation_time(double eps);
double rough_passage_time(double eps, double distance);

// Of the East chain from eps = 0.1 down to 1e-6, for the engine that reaches so far.

double deep_relaxation_time(double eps);
double deep_passage_time(double eps, double distance);
/// The distance of which that is the time, or 1.
double deep_reach(double eps, double time);
/// A time after a start from independent spins.
double long_chain_density(double eps, double start, double time);

/// The time in which most spins flip, under any other rule with no threshold.
double rough_relaxation_time(double eps, const core::Rule& rule, std::uint32_t dimension);

}  // namespace eastsim
