// From the typed values of flags, and of the config file that they name, to settings.
#pragma once

#include <map>
#include <string>

#include "input/config.hpp"

namespace eastsim::input {

/// Flags win over the config file, also over the keys that they exclude. Throws BadInput.
/// `in_memory` holds the content of files, for typed flags whose text is then not read.
Settings settings_from(const Parameters& parameters, std::map<std::string, TypedValue> typed,
                       const Settings& in_memory = {});

}  // namespace eastsim::input
