// Tables and progress for a person at a terminal.
#pragma once

#include <string>

#include "eastsim/eastsim.hpp"

namespace eastsim {

/// Lays a table out in aligned columns. X and X_err are joined as "X +- error", with as many digits
/// as the error allows.
std::string readable(const Table& table, std::size_t most_rows = 40);

/// The share that is done, the rate and the time left. If `bar` is true, a bar comes first.
std::string progress_line(const RunProgress& progress, bool bar);

/// A line that shows Result::shares. It is empty if the CPU did all the work.
std::string shares_line(const Table& shares);

}  // namespace eastsim
