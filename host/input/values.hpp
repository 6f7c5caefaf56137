// Turns the typed values of flags, and the config file that they name, into settings.
#pragma once

#include <map>
#include <string>

#include "input/config.hpp"

namespace eastsim::input {

/// A flag overrides the same key in the config file, and also any key that it excludes. If
/// `in_memory` has the content of a file that a flag names, that file is not read. Throws BadInput.
Settings settings_from(const Parameters& parameters, std::map<std::string, TypedValue> typed,
                       const Settings& in_memory = {});

}  // namespace eastsim::input
