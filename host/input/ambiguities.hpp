// Flags that are valid as they were typed, and probably not what was meant.
#pragma once

#include "input/config.hpp"

namespace eastsim::input {

/// Returns one warning for each such flag.
std::vector<std::string> ambiguity_warnings(const Parameters& parameters,
                                            const std::map<std::string, TypedValue>& typed,
                                            const Settings& settings);

}  // namespace eastsim::input
