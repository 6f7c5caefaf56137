// Tables and progress for a person at a terminal.
#pragma once

#include <string>

#include "eastsim/eastsim.hpp"

namespace eastsim {

/// In aligned columns, with X and X_err joined as "X +- error" to the digits that the error allows.
std::string readable(const Table& table, std::size_t most_rows = 40);

/// The share done, the rate and the time left; with a bar before them if `bar`.
std::string progress_line(const RunProgress& progress, bool bar);

/// Of Result::shares. Empty if the CPU was alone.
std::string shares_line(const Table& shares);

}  // namespace eastsim
