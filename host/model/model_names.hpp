// What tables, figures and messages call a model. All settings have been through complete_rule().
#pragma once

#include "base/parameter.hpp"
#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// The word of --model for these settings. It is "crossover" for a right weight between 0 and 1,
/// and "custom" for a --rule that has no name.
std::string model_name(const Settings& settings);

/// Describes the rule and the lattice to a reader, as in "East model, 2D, softness 0.01".
std::string model_description(const Settings& settings);

/// Stands for a value of --graph in few words. It is regular:K, or the size and a digest of the
/// edges. Fingerprints and random keys depend on it.
std::string graph_name(const std::string& value);

/// Rewords a message's advice about --sites if the user gave a graph, whose size no flag can
/// change.
std::string with_advice_for_graph(std::string message, const Settings& settings);

/// The flag that gives this rule its threshold, such as "--threshold 2".
std::string threshold_flag(const core::Rule& rule);

}  // namespace eastsim
