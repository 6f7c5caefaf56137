// From the words of a command line to something to run.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace eastsim::cli {

/// The words follow the program's name. Throws BadInput, before anything is written.
/// `ranks` is as in Arguments.
std::function<Outcome()> parse(const std::vector<std::string>& words, LaunchedRanks* ranks);

}  // namespace eastsim::cli
