// The flags that choose a rule and its lattice, for simulations and exact results alike.
#pragma once

#include "base/parameter.hpp"
#include "eastsim/core/chain/types.hpp"
#include "eastsim/core/rules/facilitation_rule.hpp"

namespace eastsim::theory {

/// model, right-weight, facilitation, softness and dimension.
Parameters rule_parameters();

/// Turns --model into --right-weight. Throws BadInput if they disagree.
void complete_rule(Settings& settings);

/// Of completed settings. Those of a command without these flags are the East chain's.
core::Rule rule_of(const Settings& settings);
std::uint32_t dimension_of(const Settings& settings);

/// With --sites as its side. Throws BadInput if it has more than `most` sites.
core::Lattice lattice_of(const Settings& settings, double most);

}  // namespace eastsim::theory
