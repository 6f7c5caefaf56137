// Spins as one column of a table, whose header names its columns.
#pragma once

#include <optional>

#include "input/files/spin_header.hpp"

namespace eastsim::input {

/// Reads the spins, sorted by the column of sites or coordinates if there is one. Returns nothing
/// if the file is a plain list or a matrix of spins. A faulty table throws BadInput.
std::optional<std::string> spins_in_table(const TextFile& file, const SpinHeader& header);

}  // namespace eastsim::input
