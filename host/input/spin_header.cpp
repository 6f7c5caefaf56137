#include "input/spin_header.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "input/data_lines.hpp"
#include "input/numbers.hpp"
#include "input/spin_cells.hpp"

namespace eastsim::input {
namespace {

/// A line of words, as opposed to a line of spins with a slip or a missing value in it.
bool is_title(std::string_view line) {
  bool has_data = false;
  for_each_word(line, false, [&](std::string_view word) {
    has_data = has_data || is_missing_value(word) || (!is_bits(word) && spin_in(word));
  });
  const auto spins = std::ranges::count(line, '0') + std::ranges::count(line, '1');
  const auto letters = std::ranges::count_if(
      line, [](unsigned char letter) { return letter >= 0x80 || std::isalpha(letter) != 0; });
  return letters > spins && !has_data;
}

/// In a word of its own, in ASCII or in full width.
bool names_a_spin(std::string_view line) {
  bool found = false;
  for_each_word(line, false, [&](std::string_view word) {
    found = found || spin_in(word) || word == "０" || word == "１";
  });
  return found;
}

/// Whether the row is 0, 1, 2, ...: the names that pandas gives to columns, after any index's.
bool numbers_columns(std::string_view row) {
  std::uint64_t next = 0;
  bool counts = true;
  for_each_word(row, false,
                [&](std::string_view word) { counts = counts && parse_count(word) == next++; });
  return counts && next > 2;
}

/// ",0" heads an index only if the rows below it do not have that empty first cell.
bool heads_an_index(const TextFile& file, std::string_view row) {
  if (trimmed(row) != ",0" && trimmed(row) != ",0,1" && row != "\t0" && row != ";0") return false;
  const std::size_t next = file.text.find('\n', file.text.find(row));
  return next != std::string::npos && file.text[next + 1] != row[0];
}

bool has_words(std::string_view row) {
  bool found = false;
  for_each_word(row, false, [&](std::string_view) { found = true; });
  return found;
}

}  // namespace

SpinHeader find_header(const TextFile& file) {
  SpinHeader header;
  for_each_line(file, [&](std::size_t line, std::string_view row) {
    if (header.first_data_line != 0 || !has_words(row)) return;
    // Under a header, "about 1" is a spoilt first spin rather than a further heading.
    const bool spoilt = header.columns != 0 && names_a_spin(row);
    if ((is_title(row) && !spoilt) || numbers_columns(row) ||
        (!header.unnamed_column && heads_an_index(file, row))) {
      header.columns = split(row, ',').size();
      header.unnamed_column = margin_of(row) != 0;
    } else {
      header.first_data_line = line;
    }
  });
  if (header.first_data_line == 0) throw file.fault("there are no spins, which are 0s and 1s");
  return header;
}

}  // namespace eastsim::input
