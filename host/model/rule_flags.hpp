// The flags that choose a rule and its lattice or graph, for simulations and exact results alike.
#pragma once

#include "base/parameter.hpp"
#include "eastsim/core/model/facilitation_rule.hpp"
#include "model/geometry.hpp"

namespace eastsim {

/// The flags model, rule, graph, right-weight, facilitation, threshold, softness and dimension.
Parameters rule_parameters();

/// Brings every spelling of a rule to one form. A rule of the East and FA family gets
/// --right-weight, --facilitation and --threshold, and any other gets its canonical --rule. Throws
/// BadInput if the flags disagree, or if no site could ever flip.
void complete_rule(Settings& settings);

/// The rule of completed settings. A command that lacks these flags gets the East rule.
core::Rule rule_of(const Settings& settings);

/// The number of dimensions, which is zero for a graph. The settings need not be complete.
std::uint32_t dimension_of(const Settings& settings);
/// The lattice or the graph that the settings describe.
Geometry geometry_of(const Settings& settings, bool periodic = true);

}  // namespace eastsim
