// The texts of --help.
#pragma once

#include "cli/command.hpp"

namespace eastsim::cli {

/// Lists the commands whose names begin with `prefix`.
std::string overview(const std::string& prefix);

/// Lists a command's flags by their purpose, with the required ones first, and ends with an
/// example.
std::string help_of(const Command& command);

}  // namespace eastsim::cli
