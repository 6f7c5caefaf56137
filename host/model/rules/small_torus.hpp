// On a small torus, the offsets of a condition can meet.
#pragma once

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// Throws BadInput if an offset leads round the torus and back to its own site, or if the condition
/// can never hold because two offsets lead to one site.
void check_rule_fits(const core::Rule& rule, const core::Lattice& lattice);

}  // namespace eastsim
