// The third step in reading spins: picking the cells of the data that are spins.
#pragma once

#include "input/files/spin_header.hpp"

namespace eastsim::input {

struct SpinColumns {
  /// What stands before the spins: nothing, their number (once), or an index (in every row).
  enum class Lead { nothing, count, index };

  Lead lead;
  bool decimal_commas;
  std::string first_word;  ///< The first word of the data, or its beginning if it is long.
  bool is_one_word;
};

/// Throws BadInput if the commas could mean two things.
SpinColumns pick_columns(const TextFile& file, const SpinHeader& header);

}  // namespace eastsim::input
