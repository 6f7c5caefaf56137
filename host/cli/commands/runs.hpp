// What the commands that work on run folders share: their messages, and their last words.
#pragma once

#include "cli/command.hpp"
#include "input/run_flags.hpp"

namespace eastsim::cli {

/// input::run_options(), with messages and progress on the console.
RunOptions console_options(const Settings& settings);

/// A readable summary, and where the tables are.
Outcome outcome_of(Result result, const RunOptions& options);

std::string plots_line(const std::vector<std::string>& plots);

}  // namespace eastsim::cli
