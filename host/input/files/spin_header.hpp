// The second step in reading spins: finding the data, below any titles and names of columns.
#pragma once

#include <functional>
#include <optional>

#include "input/files/text_file.hpp"

namespace eastsim::input {

struct SpinHeader {
  std::size_t first_data_line = 0;
  std::size_t label = 0;  ///< The length of a label such as "spins:" at the start of that line.
  /// The last line of the header, and the start of the data.
  std::string last_line = {}, first_row = {};
  /// The columns in the last line of the header, or zero if there is no header.
  std::size_t columns = 0;
  /// Whether the header's first cell is empty, as it is above the index that pandas writes.
  bool unnamed_column = false;
};

/// Whether a column of this name, in lower case, numbers the sites.
bool names_sites(std::string_view name);
bool names_spins(std::string_view name);

/// Returns the line's separator if it plainly names several columns, one of which is the spins.
std::optional<char> separator_of_table(std::string_view header);

/// Calls visit(line, row) for each row of the data.
void for_each_row(const TextFile& file, const SpinHeader& header,
                  const std::function<void(std::size_t, std::string_view)>& visit);

/// Throws BadInput if no data follow, or if the last title could be data.
SpinHeader find_header(const TextFile& file);

}  // namespace eastsim::input
