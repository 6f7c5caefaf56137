// Rough fits to measurements, for default end times and for planning. Defaults are part of a run's
// identity, so these cannot be changed without keeping the old values for older folders.
#pragma once

#include <cstdint>

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// The relaxation time of the East chain.
double rough_relaxation_time(double eps);
/// The same fit down to eps = 0.015. It is too high at lower eps, which the engines that use it
/// cannot reach.
double warm_relaxation_time(double eps);
double rough_passage_time(double eps, double distance);

// These two are fits for the East chain from eps = 0.1 down to 1e-6, for engines that reach so far.

double deep_relaxation_time(double eps);
double deep_passage_time(double eps, double distance);
/// The inverse of deep_passage_time(): the distance that a front passes in this time. It is at
/// least 1.
double deep_reach(double eps, double time);
/// The density of a long chain at some time after a start from independent spins.
double long_chain_density(double eps, double start, double time);

// These are the same fits for eps from 0.05 down to 1e-12.

double coldest_relaxation_time(double eps);
double coldest_passage_time(double eps, double distance);
double coldest_reach(double eps, double time);
double coldest_density(double eps, double start, double time);

/// The time in which most spins flip, under any other rule with no threshold.
double rough_relaxation_time(double eps, const core::Rule& rule, std::uint32_t dimension);

}  // namespace eastsim
