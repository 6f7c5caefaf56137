// What the commands that work on run folders share: their messages, and their closing summary.
#pragma once

#include "cli/command.hpp"
#include "input/run_flags.hpp"

namespace eastsim::cli {

/// The same as input::run_options(), with listeners that print messages and progress.
RunOptions console_options(const Settings& settings);

/// The closing text of a run: a readable summary, and where the tables are.
Outcome outcome_of(Result result, const RunOptions& options);

std::string plots_line(const std::vector<std::string>& plots);

}  // namespace eastsim::cli
