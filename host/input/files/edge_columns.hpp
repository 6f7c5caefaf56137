// Works out from the first rows of an edge list which are headings, and which columns hold the
// sites.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "input/files/edge_rows.hpp"

namespace eastsim::input {

/// The label of a site, if it is a whole number from 0 on. It may be written as 3.0 or 3e+00.
std::optional<std::uint64_t> site_number(std::string_view field);

struct EdgeColumns {
  /// The number of rows that it needs to see, if the file has so many.
  static constexpr std::size_t kRowsToSee = 8;

  EdgeColumns(const TextFile& file, std::span<const EdgeRow> first_rows);

  std::size_t headings = 0;  ///< The number of rows before the first edge.
  std::array<std::size_t, 2> ends{0, 1};
  std::size_t named = 0;  ///< The number of columns that a heading names, if that is more than two.
  /// The columns of row numbers and remarks. A number in any other column but the ends is a weight.
  std::vector<std::size_t> ignored;
  bool has_numbers = false;  ///< Whether the sites are numbers, and not names.

 private:
  void read_heading(const EdgeRow& heading, std::span<const EdgeRow> edges);
};

}  // namespace eastsim::input
