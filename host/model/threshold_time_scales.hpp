// Rough fits for the rules with a threshold. As with those of rough.hpp, they set defaults, and
// cannot be changed without keeping the old values for older folders.
#pragma once

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// About a tenth of the time in which nearly all spins flip. It is infinite where much of the
/// lattice is blocked.
double cooperative_relaxation_time(double eps, const core::Rule& rule,
                                   const core::Lattice& lattice);

/// The same there, for the spins that can flip.
double time_between_blocks(double eps, const core::Rule& rule);

/// The least f above zero, without the softness.
double slowest_mobility(const core::Rule& rule, std::uint32_t dimension);

/// The share of sites that their neighbours allow to flip, among independent spins.
double allowed_share(double density, const core::Rule& rule, std::uint32_t dimension);

}  // namespace eastsim
