// Standard error and signals, while a command runs.
#pragma once

#include <atomic>
#include <string>

#include "eastsim/eastsim.hpp"

namespace eastsim::cli {

/// Prints a line on standard error, above any progress bar.
void say(const std::string& line);

/// Shows a bar on a terminal. Elsewhere it prints a line now and then.
void show_progress(const RunProgress& progress);
void clear_progress();

/// Installs handlers that set the returned flag when a signal asks the process to end. Signals that
/// were ignored at the start stay ignored. A second Ctrl-C ends the process at once, and a closed
/// pipe does not end it.
const std::atomic<bool>& stop_on_signals();

}  // namespace eastsim::cli
