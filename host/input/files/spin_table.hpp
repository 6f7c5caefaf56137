// Spins as one column of a table, whose header names its columns.
#pragma once

#include <optional>

#include "input/files/spin_header.hpp"

namespace eastsim::input {

/// In the order of any column of sites or of coordinates. Nothing if the file is no such table, but
/// a list or a matrix of spins. Throws BadInput.
std::optional<std::string> spins_in_table(const TextFile& file, const SpinHeader& header);

}  // namespace eastsim::input
