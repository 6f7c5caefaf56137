#include "input/files/spin_cells.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "input/files/data_lines.hpp"

namespace eastsim::input {

std::optional<char> spin_in(std::string_view word) {
  if (word == "0" || word == "1") return word[0];
  const std::string text = lower_case(word);
  if (text == "true" || text == "false") return text == "true" ? '1' : '0';
  const double value = parse_decimal(word).value_or(-1);
  if ((value != 0 && value != 1) || word.find_first_of(".,eE") != 1) return std::nullopt;
  return value == 0 ? '0' : '1';
}

std::optional<std::size_t> margin_of(std::string_view row) {
  const auto holds = [row](char mark) { return row.find(mark) != std::string_view::npos; };
  const char separator = holds(';') ? ';' : holds(',') ? ',' : '\t';
  std::size_t margin = 0;
  bool begun = false;
  bool gap = false;
  for (std::size_t start = 0; start < row.size();) {
    const std::size_t end = std::min(row.find(separator, start), row.size());
    const bool empty = row.find_first_not_of(" \"", start) >= end;
    if (gap && !empty) return std::nullopt;
    begun = begun || !empty;
    gap = begun && empty;
    if (!begun) ++margin;
    start = end + 1;
  }
  return margin;
}

}  // namespace eastsim::input
