// The first step in reading spins: cutting a row into cells. A row can hold 2^26 of them, so cells
// are never kept.
#pragma once

#include <optional>
#include <string_view>

namespace eastsim::input {

/// Calls visit(word) for each value of a row. A comma between quotes is taken as a decimal comma.
template <class Visit>
void for_each_word(std::string_view row, bool decimal_commas, Visit visit) {
  const bool has_semicolons = row.find(';') != std::string_view::npos;
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= row.size(); ++i) {
    const char letter = i < row.size() ? row[i] : ' ';
    if (letter == '0' || letter == '1') continue;
    quoted = quoted != (letter == '"');
    const bool separates =
        letter == ',' ? !(decimal_commas || has_semicolons || quoted)
                      : std::string_view(" \t;|\"'[]{}()").find(letter) != std::string_view::npos;
    if (!separates) continue;
    if (i > start) visit(row.substr(start, i - start));
    start = i + 1;
  }
}

inline bool is_bits(std::string_view word) {
  return word.find_first_not_of("01") == std::string_view::npos;
}

/// Reads one spin as programs write it, such as 1, True or 1.000e+00.
std::optional<char> spin_in(std::string_view word);

/// The number of empty cells before the first spin of a row. Returns nothing if an empty cell lies
/// between two spins.
std::optional<std::size_t> margin_of(std::string_view row);

}  // namespace eastsim::input
