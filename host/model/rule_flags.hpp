// The flags that choose a rule and its lattice, for simulations and exact results alike.
#pragma once

#include "base/parameter.hpp"
#include "eastsim/core/model/facilitation_rule.hpp"
#include "eastsim/core/observables/observable.hpp"

namespace eastsim {

/// model, right-weight, facilitation, threshold, softness and dimension.
Parameters rule_parameters();

/// Turns --model into --right-weight. Throws BadInput if they disagree, or if no site could meet
/// the threshold.
void complete_rule(Settings& settings);

/// Of completed settings. Those of a command without these flags are the East chain's.
core::Rule rule_of(const Settings& settings);
std::uint32_t dimension_of(const Settings& settings);

/// Periodic. Throws BadInput if it has more than `most` sites.
core::Lattice lattice_of(double side, std::uint32_t dimension, double most);
/// With --sites as its side.
core::Lattice lattice_of(const Settings& settings, double most);

/// How many neighbours of a site are up on each side, where bit i of `spins` is site i. An open
/// lattice has clamped up-spins behind the first site of each axis, and nothing beyond the last.
core::Lattice::Neighbours up_neighbours(const core::Lattice& lattice, std::uint32_t spins,
                                        std::uint32_t site);

double flip_rate(double eps, const core::Lattice& lattice, const core::Rule& rule,
                 std::uint32_t spins, std::uint32_t site);

}  // namespace eastsim
