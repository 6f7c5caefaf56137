// Splits the lines of an edge list into rows of fields, however they are separated.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "input/files/text_file.hpp"

namespace eastsim::input {

struct EdgeRow {
  std::size_t line;
  /// Quotes have been taken off the fields, and empty fields at the end have been dropped.
  std::vector<std::string> fields;
  char separator;
};

/// A line is one row, unless it is a printed list of pairs such as [(0, 1), (1, 2)]. A weight among
/// the attributes that networkx writes becomes a further field.
void for_each_edge_row(const TextFile& file, const std::function<void(const EdgeRow&)>& visit);

}  // namespace eastsim::input
