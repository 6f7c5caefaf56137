// The file that --graph names.
#pragma once

#include <string>

#include "input/files/text_file.hpp"

namespace eastsim::input {

/// Returns the graph as Graph::text() writes it. Sites are numbered from 0 in the order of their
/// labels, so the order of the lines does not matter. Throws BadInput, with the line and the cause.
std::string parse_edge_list(const TextFile& file);

}  // namespace eastsim::input
