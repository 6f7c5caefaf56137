// The files that --initial names. Both readers throw BadInput, with the line and the cause.
#pragma once

#include <string>
#include <vector>

#include "input/files/text_file.hpp"

namespace eastsim::input {

/// Returns the spins as a word of 0s and 1s.
std::string parse_spins(const TextFile& file);

/// Returns the probabilities P(1), P(2), … of the domain lengths.
std::vector<double> parse_distribution(const TextFile& file);

}  // namespace eastsim::input
