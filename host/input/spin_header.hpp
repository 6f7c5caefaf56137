// The second step in reading spins: finding the data, below any titles and names of columns.
#pragma once

#include "input/text_file.hpp"

namespace eastsim::input {

struct SpinHeader {
  std::size_t first_data_line = 0;
  std::size_t columns = 0;      ///< between the commas of its last line; zero if there is no header
  bool unnamed_column = false;  ///< its first cell is empty, as over the index that pandas writes
};

/// Throws BadInput if no data follow.
SpinHeader find_header(const TextFile& file);

}  // namespace eastsim::input
