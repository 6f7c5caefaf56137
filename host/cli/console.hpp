// Standard error and signals, while a command runs.
#pragma once

#include <atomic>
#include <string>

#include "eastsim/eastsim.hpp"

namespace eastsim::cli {

/// A line on standard error, above any progress bar.
void say(const std::string& line);

/// A bar on a terminal, and otherwise a line now and then.
void show_progress(const RunProgress& progress);
void clear_progress();

/// From now on the signals that ask for an end set the flag, but for those that were ignored from
/// the start. A second Ctrl-C ends the process, and a pipe that closes does not.
const std::atomic<bool>& stop_on_signals();

}  // namespace eastsim::cli
