// The flags that choose a rule and its lattice, for simulations and exact results alike.
#pragma once

#include "base/parameter.hpp"
#include "eastsim/core/model/facilitation_rule.hpp"
#include "model/geometry.hpp"

namespace eastsim {

/// The flags model, right-weight, facilitation, threshold, softness and dimension.
Parameters rule_parameters();

/// Turns --model into --right-weight. Throws BadInput if they disagree, or if no site could meet
/// the threshold.
void complete_rule(Settings& settings);

/// The rule of completed settings. A command that lacks these flags gets the East rule.
core::Rule rule_of(const Settings& settings);
Geometry geometry_of(const Settings& settings, bool periodic = true);

/// The word of --model for these settings, or "crossover" for a right weight between 0 and 1.
std::string model_name(const Settings& settings);

/// Describes the rule and the lattice to a reader, as in "East model, 2D, softness 0.01".
std::string model_description(const Settings& settings);

/// The flag that gives this rule its threshold, such as "--threshold 2".
std::string threshold_flag(const core::Rule& rule);

}  // namespace eastsim
