// Rough fits for the rules with a threshold. Like those of time_scales.hpp they set defaults, so a
// change has to keep the old values for older folders.
#pragma once

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// About a tenth of the time in which nearly all spins flip. It is infinite where much of the
/// lattice is blocked.
double cooperative_relaxation_time(double eps, const core::Rule& rule,
                                   const core::Lattice& lattice);

/// The same time for a lattice that is largely blocked. It counts only the spins that can flip.
double time_between_blocks(double eps, const core::Rule& rule);

/// The least f above zero that neighbours can give, leaving out the softness.
double slowest_mobility(const core::Rule& rule, std::uint32_t dimension);

/// The share of sites whose neighbours allow them to flip, if spins are independent.
double allowed_share(double density, const core::Rule& rule, std::uint32_t dimension);

}  // namespace eastsim
