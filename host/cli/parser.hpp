// Parses a command line into a function that runs the command.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace eastsim::cli {

/// `words` are those after the program's name, and `ranks` becomes Arguments::ranks. A bad command
/// line throws BadInput before anything is written.
std::function<Outcome()> parse(const std::vector<std::string>& words, LaunchedRanks* ranks);

}  // namespace eastsim::cli
